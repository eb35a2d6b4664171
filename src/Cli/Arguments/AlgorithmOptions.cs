using System.CommandLine;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The options that steer a solve and need no case to be understood.</summary>
internal sealed class AlgorithmOptions
{
    // A longer limit is no limit, and could overflow a timer.
    private const double LongestLimitSeconds = int.MaxValue / 1000;

    private static readonly OpfOptions Defaults = new();

    private readonly Option<OpfMethod?> method = OptionKinds.Choice(
        "--method",
        "The algorithm, default first",
        ("two-level", OpfMethod.TwoLevel),
        ("central", OpfMethod.Central),
        ("admm", OpfMethod.Admm),
        ("modified-admm", OpfMethod.ModifiedAdmm),
        ("admm-g", OpfMethod.AdmmG));

    private readonly Option<AdmmPreset?> preset = OptionKinds.Choice("--preset", "The ADMM settings, default first", ("tuned", AdmmPreset.Tuned), ("paper", AdmmPreset.Paper));
    private readonly Option<OpfObjective?> objective = OptionKinds.Choice("--objective", "What to minimise, default first", ("cost", OpfObjective.Cost), ("losses", OpfObjective.Losses));
    private readonly Option<bool> noFinish = OptionKinds.Flag("--no-finish", "Stop at ADMM consensus. The paper preset and the one-level methods never finish.");
    private readonly Option<double?> tolerance = OptionKinds.Positive("--tolerance", "The ADMM stop: the worst bus mismatch in per unit when tuned, or the paper's epsilon.");
    private readonly Option<int?> maxRounds = OptionKinds.Count("--max-rounds", $"The most inner ADMM iterations. The default is {Defaults.MaxRounds}.");
    private readonly Option<double?> timeLimit = OptionKinds.Positive("--time-limit", "The most seconds to solve for.");
    private readonly Option<int?> threads = OptionKinds.Count("--threads", "The most threads. The default is all cores; the result does not depend on it.");
    private readonly Option<LinearSolverKind?> linearSolver = OptionKinds.Choice(
        "--linear-solver", "The factorization, default first", ("block", LinearSolverKind.Block), ("csparse", LinearSolverKind.CSparse));

    private readonly ParameterOptions parameters = new();

    public Option[] All => [method, preset, objective, noFinish, tolerance, maxRounds, timeLimit, threads, linearSolver, .. parameters.All];

    public OpfOptions Read(ParseResult parse) => new()
    {
        Method = parse.GetValue(method) ?? Defaults.Method,
        Preset = parse.GetValue(preset) ?? Defaults.Preset,
        Objective = parse.GetValue(objective) ?? Defaults.Objective,
        Finish = !parse.GetValue(noFinish),
        Tolerance = parse.GetValue(tolerance),
        MaxRounds = parse.GetValue(maxRounds) ?? Defaults.MaxRounds,
        TimeLimit = parse.GetValue(timeLimit) is { } seconds and <= LongestLimitSeconds ? TimeSpan.FromSeconds(seconds) : null,
        Threads = parse.GetValue(threads),
        LinearSolver = parse.GetValue(linearSolver) ?? Defaults.LinearSolver,
        Parameters = parameters.Read(parse),
    };
}
