using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>Says why a whole grid has no feasible point, in sentences for users, worst first.</summary>
internal static class Diagnosis
{
    /// <summary>What <see cref="Explain"/> says when its own search contradicts the solver.</summary>
    public const string MayBeFeasible = "The network may be feasible, or very nearly so: a second search passed no limit noticeably. Try another method or start.";

    private const int MostCauses = 10;

    /// <summary>Limits that are only reached, not passed, add this many sentences at most.</summary>
    private const int MostBinding = 3;

    /// <summary>An elastic solve takes this many steps times buses, within the two limits below, so that it ends soon on any grid.</summary>
    private const int BusSteps = 3_000_000, FewestSteps = 60, MostSteps = 300;

    /// <summary>Causes that prove infeasibility without a solve. An empty list proves nothing.</summary>
    public static IReadOnlyList<string> Obvious(Grid grid) => Shorten([.. Shortfalls.Of(grid)]);

    /// <summary>The limits that block, after a solve has ended infeasible. There is always at least one sentence.</summary>
    public static IReadOnlyList<string> Explain(Grid grid, OpfResult leastViolation, Deadline deadline)
    {
        var given = EarlierResult.IfCovering(leastViolation, grid);
        var relaxed = SolveElastic(grid, null, deadline) ?? (given is null ? null : SolveElastic(grid, given, deadline));
        List<string> causes = (relaxed ?? given) is { } point ? Describe(new(grid, point, new(leastViolation))) : [];
        return causes.Count > 0 ? causes
            : relaxed is null ? ["No point within all limits was found, and no single limit stands out as the cause."]
            : [MayBeFeasible];
    }

    /// <summary>The point that passes the limits least, or null if none was found.</summary>
    private static EarlierResult? SolveElastic(Grid grid, EarlierResult? start, Deadline deadline)
    {
        if (deadline.Reached is not null)
        {
            return null;
        }

        var model = new ElasticModel(grid);
        var system = new LocalSystem(model, LinearSolverKind.Block);
        model.SetStart(start, system.Point);
        var options = new NlpOptions { Tolerance = 1e-7, FeasibilityTolerance = 1e-6, MaxIterations = Math.Clamp(BusSteps / grid.Buses.Length, FewestSteps, MostSteps) };
        var method = new InteriorPoint(system);
        var result = method.Solve(new(options) { Deadline = deadline });
        system.Publish();

        // A run that creeps at its end still names the right limits, once the barrier no longer holds the others open.
        bool settled = result.Violation <= LimitSurvey.Noticeable && method.Point.LargestGap <= LimitSurvey.Noticeable * method.ObjectiveScale;
        return result.Converged || settled ? EarlierResult.IfCovering(model.Read(system.Point).Fill(new()), grid) : null;
    }

    private static List<string> Describe(LimitSurvey survey)
    {
        var causes = Shorten(survey.Passed);
        if (causes.Count > 0)
        {
            causes.AddRange(survey.Binding.Take(Math.Min(MostBinding, MostCauses - causes.Count)));
        }

        return causes;
    }

    private static List<string> Shorten(List<Cause> causes)
    {
        List<string> sentences = [.. causes.OrderByDescending(cause => cause.Severity).Take(MostCauses).Select(cause => cause.Sentence)];
        int rest = causes.Count - sentences.Count;
        if (rest > 0)
        {
            sentences.Add(FormattableString.Invariant($"And {rest} more, no worse than these."));
        }

        return sentences;
    }
}
