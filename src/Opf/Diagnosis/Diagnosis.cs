using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>Says why a whole grid has no feasible point, in sentences for users, worst first.</summary>
internal static class Diagnosis
{
    /// <summary>What <see cref="Explain"/> says when its own search contradicts the solver.</summary>
    public const string MayBeFeasible = "The network may be feasible, or very nearly so: a second search passed no limit noticeably. Try another method or start.";

    public const string NoneStandsOut = "No point within all limits was found, and no single limit stands out as the cause.";

    private const int MostCauses = 10;

    /// <summary>Limits that are only reached, not passed, add this many sentences at most.</summary>
    private const int MostBinding = 3;

    /// <summary>The same, behind the shortfalls of a state whose imbalance is priced.</summary>
    private const int MostBehind = 5;

    private const string MoreOfTheSame = "more, no worse than these.";

    /// <summary>An elastic solve takes this many steps times buses, within the two limits below, so that it ends soon on any grid.</summary>
    private const int BusSteps = 3_000_000, FewestSteps = 60, MostSteps = 300;

    /// <summary>Causes that prove infeasibility without a solve. An empty list proves nothing.</summary>
    public static IReadOnlyList<string> Obvious(Grid grid) => Shorten([.. Shortfalls.Of(grid)]);

    /// <summary>The limits that block, after a solve has ended infeasible. There is always at least one sentence.</summary>
    public static IReadOnlyList<string> Explain(Grid grid, OpfResult leastViolation, Deadline deadline, bool keepEnergy = false)
    {
        var given = EarlierResult.IfCovering(leastViolation, grid);
        var relaxed = SolveElastic(grid, keepEnergy, null, deadline) ?? (given is null ? null : SolveElastic(grid, keepEnergy, given, deadline));
        List<string> causes = (relaxed ?? given) is { } point ? Describe(new(grid, point, new(grid, leastViolation))) : [];
        return causes.Count > 0 ? causes
            : relaxed is null ? [NoneStandsOut]
            : [MayBeFeasible];
    }

    /// <summary>Who goes short in a solved state whose imbalance is priced, and then the limits in the way. It solves nothing, and is empty if all buses balance.</summary>
    public static IReadOnlyList<string> Shortages(Grid grid, StateResult state)
    {
        BusResult[] unbalanced = [.. state.Buses.Where(bus => bus.ShortMw != 0 || bus.ShortMvar != 0)];
        var buses = (unbalanced is [] ? [] : grid.Buses).ToDictionary(bus => bus.Data.Id, bus => bus.Data);
        var causes = Shorten([.. unbalanced.SelectMany(bus => LimitSurvey.Lacks(buses.GetValueOrDefault(bus.Id) ?? new(bus.Id), new(bus.ShortMw, bus.ShortMvar), 0))]);
        if (causes.Count > 0 && EarlierResult.IfCovering(state, grid) is { } point)
        {
            // At a bus that goes short, the price is that of imbalance.
            double price = unbalanced.Max(bus => Math.Max(Math.Abs(bus.Price), Math.Abs(bus.ReactivePrice)));
            causes.AddRange(new LimitSurvey(grid, point, new(grid, state), price).Binding(".").Take(MostBehind));
        }

        return causes;
    }

    /// <summary>The part of <see cref="Shortages"/> that names limits, for whoever shows the buses in another way.</summary>
    public static List<string> LimitsAmong(IReadOnlyList<string> shortages) =>
        [.. shortages.SkipWhile(cause => Array.Exists([LimitSurvey.NotBrought, LimitSurvey.NotTaken, MoreOfTheSame], ending => cause.EndsWith(ending, StringComparison.Ordinal)))];

    /// <summary>Solves an <see cref="ElasticModel"/>, whole or split, and says whether its point can be read.</summary>
    public static bool Relax(INewtonSystem system, Deadline deadline, int mostSteps = MostSteps)
    {
        var method = new InteriorPoint(system);
        var result = method.Solve(new(new() { Tolerance = 1e-7, FeasibilityTolerance = 1e-6, MaxIterations = mostSteps }) { Deadline = deadline });

        // A run that creeps at its end still names the right limits, once the barrier no longer holds the others open.
        return result.Converged || (result.Violation <= LimitSurvey.Noticeable && method.Point.LargestGap <= LimitSurvey.Noticeable * method.ObjectiveScale);
    }

    /// <summary>The limits of one region that a point passes, and then those that hold it back; empty if it passes none.</summary>
    public static IReadOnlyList<string> PassedAt(Grid region, StateResult point, StateResult regions, double? typicalMva) =>
        EarlierResult.IfCovering(point, region) is { } solved ? Describe(new(region, solved, new(region, regions), typicalMva: typicalMva)) : [];

    /// <summary>The point that passes the limits least, or null if none was found.</summary>
    private static EarlierResult? SolveElastic(Grid grid, bool keepEnergy, EarlierResult? start, Deadline deadline)
    {
        if (deadline.Reached is not null)
        {
            return null;
        }

        var model = new ElasticModel(grid, keepEnergy);
        var system = new LocalSystem(model, LinearSolverKind.Block);
        model.SetStart(start, system.Point);
        bool isRelaxed = Relax(system, deadline, Math.Clamp(BusSteps / grid.Buses.Length, FewestSteps, MostSteps));
        system.Publish();
        return isRelaxed ? EarlierResult.IfCovering(model.Read(system.Point), grid) : null;
    }

    private static List<string> Describe(LimitSurvey survey)
    {
        var causes = Shorten(survey.Passed);
        if (causes.Count > 0)
        {
            causes.AddRange(survey.Binding("; relaxing that would help too.").Take(Math.Min(MostBinding, MostCauses - causes.Count)));
        }

        return causes;
    }

    private static List<string> Shorten(List<Cause> causes)
    {
        List<string> sentences = [.. causes.OrderByDescending(cause => cause.Severity).Take(MostCauses).Select(cause => cause.Sentence)];
        int rest = causes.Count - sentences.Count;
        if (rest > 0)
        {
            sentences.Add(FormattableString.Invariant($"And {rest} {MoreOfTheSame}"));
        }

        return sentences;
    }
}
