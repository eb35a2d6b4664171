using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The last stage of a solve, for whoever holds the whole network: the check, the causes of infeasibility, and the bound.</summary>
internal static class Conclusion
{
    public const string SoftBalanceAdvice = "With --soft-balance there is still a dispatch, and a list of who goes short.";

    public static OpfResult Of(Network network, Grid grid, OpfResult result, OpfOptions options, Deadline deadline) =>
        Completed(grid, Checked(network, result, options.Study), options, deadline);

    /// <summary>Measures a run's point against the whole network and study.</summary>
    public static OpfResult Checked(Network network, OpfResult result, OpfStudy study) => Judged(StudyCheck.Complete(network, study, result), network.BaseMva);

    /// <summary>Completes a checked result. A study of several states has found its bound by itself, and on the right grids.</summary>
    public static OpfResult Completed(Grid grid, OpfResult result, OpfOptions options, Deadline deadline)
    {
        result = Remarked(grid, result, options.Study);
        return !options.Study.HasStates && options.Bound && result.Status != OpfStatus.Infeasible ? Bounded(grid, result, options.Study, deadline) : result;
    }

    /// <summary>Withdraws a claim of optimality that the result's measured violations do not bear out.</summary>
    public static OpfResult Judged(OpfResult result, double baseMva) => result.Status == OpfStatus.Optimal && !SolutionCheck.Passes(result.Violation, baseMva)
        ? result with { Status = OpfStatus.Failed, Message = "The solver converged, but the whole-network check does not agree: look for extreme impedances." }
        : result;

    /// <summary>Says why one state has no solution, if it has none.</summary>
    public static OpfResult Diagnosed(Grid grid, OpfResult result, OpfStudy study, Deadline deadline)
    {
        if (result.Status == OpfStatus.Optimal || deadline.Reached is not null)
        {
            return result;
        }

        // A proof overrules a loose consensus, a limit and a failure alike. Where imbalance is priced, sums prove nothing.
        var proofs = study.SoftBalance ? [] : Diagnosis.Obvious(grid);
        if (proofs.Count > 0)
        {
            return result with { Status = OpfStatus.Infeasible, Message = "No dispatch can meet every limit.", Causes = proofs };
        }

        var causes = result.Status == OpfStatus.Infeasible ? Diagnosis.Explain(grid, result, deadline, study.KeepEnergy) : [];
        return causes is [Diagnosis.MayBeFeasible] ? result with { Status = OpfStatus.Failed, Message = causes[0] } : result with { Causes = causes };
    }

    /// <summary>Adds what a user should know of the point: the way out if it is infeasible, or else who goes short and which stores waste energy.</summary>
    private static OpfResult Remarked(Grid grid, OpfResult result, OpfStudy study)
    {
        if (result.Status == OpfStatus.Infeasible && !study.SoftBalance && study.Contingencies.Count == 0)
        {
            return result with { Message = $"{result.Message} {SoftBalanceAdvice}" };
        }

        var wasteful = result.Periods.Count == 0
            ? Stores.Simultaneous(result, grid.BaseMva).Select(store => Stores.WarningOf(store))
            : result.Periods.SelectMany(period => Stores.Simultaneous(period, grid.BaseMva).Select(store => (Store: store, period.Label))).GroupBy(use => use.Store.Row)
                .Select(uses => Stores.WarningOf(uses.First().Store, $" in period {uses.First().Label}{(uses.Count() > 1 ? FormattableString.Invariant($" and {uses.Count() - 1} more") : "")}"));
        return !result.Status.IsSolution() ? result : result with
        {
            Causes = study.SoftBalance && !study.HasStates ? Diagnosis.Shortages(grid, result) : result.Causes,
            Warnings = [.. result.Warnings, .. wasteful],
        };
    }

    private static OpfResult Bounded(Grid grid, OpfResult result, OpfStudy study, Deadline deadline) =>
        deadline.Reached is null && SocpBound.Compute(grid, ModelTerms.Of(result.Minimized, study), deadline) is { } bound
            ? result with { LowerBound = bound }
            : result with { Warnings = [.. result.Warnings, "The SOCP relaxation did not converge, so there is no lower bound."] };
}
