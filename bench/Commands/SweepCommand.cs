using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>Solves every public case, and holds each result against its reference and the whole-network check.</summary>
internal sealed class SweepCommand : BenchCommand
{
    /// <summary>How far a gap may be from the published one, in percentage points. Those have two decimals.</summary>
    private const double GapAllowance = 0.05;

    private readonly Option<string[]> _only;
    private readonly Option<string> _method;
    private readonly Option<string?> _checker;
    private readonly Option<bool> _matpower, _bound;
    private readonly Option<int?> _maxBuses;
    private readonly Option<int> _threads;
    private readonly HashSet<string> _checked = [];

    public SweepCommand()
        : base("sweep", "Solve every PGLib case, and check each result.")
    {
        _only = OnlySetting();
        _method = Setting("--method", "The method.", "two-level").AcceptOnlyFromAmong("two-level", "central");
        _matpower = Setting("--matpower", "Add the MATPOWER cases.", false);
        _maxBuses = Setting<int?>("--max-buses", "Leave out larger cases.", null);
        _threads = CountSetting("--threads", "The threads of each solve.", Environment.ProcessorCount);
        _bound = Setting("--bound", "Also compare the SOCP gap with the published one, which must agree under typical conditions.", false);
        _checker = Setting<string?>("--checker", "A command, split at spaces, that gets CASE RESULT.json and exits with 0 for a solution. It is run on the PGLib cases, which are plain tables.", null);
    }

    protected override bool Run()
    {
        string[] collections = Value(_matpower) ? ["pglib", "matpower"] : ["pglib"];
        var listed = collections.SelectMany(Cases.References).Where(reference => !(reference.Buses > Value(_maxBuses)));
        var references = Subset(_only, listed, reference => reference.Name);
        var table = new Table(
            ["Case", "Status", "Objective", "Above reference (%)", "Mismatch (MW)", "Regions", "Rounds", "Newton steps", "Seconds", .. BoundCells("Gap (%)", "Published (%)"), "Verdict"]);
        List<Outcome> outcomes = [];
        foreach (var reference in references)
        {
            var outcome = Judge(reference);
            var result = outcome.Result;
            outcomes.Add(outcome);
            table.Row(
            [
                CaseFolder.ShortName(reference.Name), result?.Status, $"{result?.Objective:N2}", $"{reference.PercentAbove(result?.Objective):F4}",
                result?.Violation.BalanceMw, result?.Regions, result?.Iterations.Inner, result?.Iterations.Finish, result?.SolveSeconds,
                .. BoundCells($"{GapPercent(result):F3}", $"{reference.SocpGapPercent:F2}"), outcome.Miss is null ? "ok" : $"MISS: {outcome.Miss}",
            ]);
        }

        Summarize(outcomes);
        return outcomes.TrueForAll(outcome => outcome.Miss is null);
    }

    private static double? GapPercent(OpfResult? result) => 100 * (result?.Objective - result?.LowerBound) / Math.Abs(result?.Objective ?? 0);

    private static string GroupOf(Reference reference) =>
        !reference.IsPglib ? $"MATPOWER, {reference.Outcome}"
        : reference.Name.EndsWith("__api", StringComparison.Ordinal) ? "PGLib, congested"
        : reference.Name.EndsWith("__sad", StringComparison.Ordinal) ? "PGLib, small angles"
        : "PGLib, typical";

    private static string? BoundMiss(Reference reference, OpfResult result)
    {
        bool mustAgree = GroupOf(reference) == "PGLib, typical";
        return GapPercent(result) switch
        {
            null when mustAgree => "there is no bound",
            < 0 => "the bound exceeds the cost",
            { } gap when mustAgree && !(Math.Abs(gap - reference.SocpGapPercent!.Value) <= GapAllowance) => "the gap is not the published one",
            _ => null,
        };
    }

    private string[] BoundCells(params string[] cells) => Value(_bound) ? cells : [];

    private Outcome Judge(Reference reference)
    {
        var options = new OpfOptions { Method = Value(_method) == "central" ? OpfMethod.Central : OpfMethod.TwoLevel, Bound = Value(_bound), Threads = Value(_threads) };
        var network = Cases.Load(reference.Name);
        try
        {
            var result = OpfSolver.Solve(network, options);

            // The one case that no reference solver settled ends infeasible, by both methods.
            bool isInfeasible = reference is { Outcome: "infeasible" } or { Outcome: "unsettled", Objective: null };
            return new(reference, result, (isInfeasible, result.Status) switch
            {
                (false, OpfStatus.Optimal) => SolutionMiss(reference, network, result),
                (true, OpfStatus.Infeasible) => null,
                (true, OpfStatus.Optimal) => "a case known as infeasible was solved",
                _ => result.Message ?? "it is not optimal",
            });
        }
        catch (InputException refusal)
        {
            return new(reference, null, reference.Outcome == "no-costs" ? null : refusal.Message);
        }
    }

    /// <summary>What is wrong with a claim of optimality.</summary>
    private string? SolutionMiss(Reference reference, Network network, OpfResult result) =>
        reference.Outcome == "no-costs" ? "a case without costs was solved"
        : !SolutionCheck.Passes(SolutionCheck.Measure(network, result), network.BaseMva) ? "the whole-network check fails"
        : !reference.IsMatchedBy(result) ? "it costs more than the reference"
        : Value(_method) != "central" && result.Regions < 2 ? "it ran in one region"
        : CheckerMiss(reference, result) ?? (Value(_bound) ? BoundMiss(reference, result) : null);

    private string? CheckerMiss(Reference reference, OpfResult result)
    {
        if (Value(_checker)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [string program, .. var arguments] || !reference.IsPglib)
        {
            return null;
        }

        using var scratch = new ScratchFolder();
        string path = scratch.PathOf("result.json");
        ResultFile.Save(path, result);
        var (exitCode, output) = Tladmm.Execute(program, [.. arguments, Cases.PathOf(reference.Name), path]);
        _checked.Add(reference.Name);
        return exitCode == 0 ? null : $"the checker says: {output.ReplaceLineEndings(" ").Trim()}";
    }

    private void Summarize(List<Outcome> outcomes)
    {
        var table = new Table(["Set", "Cases", "As expected", "Seen by the checker", "Most above reference (%)", "Median rounds", "Median Newton steps", "Seconds in all", .. BoundCells("Bounds", "Largest gap difference")]);
        foreach (var (name, group) in outcomes.GroupBy(outcome => GroupOf(outcome.Reference)).Select(set => (set.Key, set.ToList())).Append(("All", outcomes)))
        {
            var solved = group.Where(outcome => outcome.Result?.Status == OpfStatus.Optimal).Select(outcome => (outcome.Reference, Result: outcome.Result!)).ToList();
            table.Row(
            [
                name, group.Count, group.Count(outcome => outcome.Miss is null), group.Count(outcome => _checked.Contains(outcome.Reference.Name)),
                $"{solved.Max(run => run.Reference.PercentAbove(run.Result.Objective)):F4}",
                Median(counts => counts.Inner), Median(counts => counts.Finish), group.Sum(outcome => outcome.Result?.SolveSeconds),
                .. BoundCells($"{solved.Count(run => run.Result.LowerBound is not null)}", $"{solved.Max(run => GapPercent(run.Result) - run.Reference.SocpGapPercent is { } off ? (double?)Math.Abs(off) : null):F3}"),
            ]);

            int? Median(Func<IterationCounts, int> read) => solved.Count == 0 ? null : Timing.Median(solved.Select(run => read(run.Result.Iterations)), count => count);
        }
    }

    /// <summary>A case's result, null if it was refused, and what is wrong with it, if anything.</summary>
    private sealed record Outcome(Reference Reference, OpfResult? Result, string? Miss);
}
