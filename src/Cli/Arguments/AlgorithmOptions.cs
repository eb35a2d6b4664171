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

    private readonly Option<OpfMethod?> _method = OptionKinds.Choice(
        "--method",
        "The algorithm, default first",
        ("two-level", OpfMethod.TwoLevel),
        ("central", OpfMethod.Central),
        ("admm", OpfMethod.Admm),
        ("modified-admm", OpfMethod.ModifiedAdmm),
        ("admm-g", OpfMethod.AdmmG));

    private readonly Option<AdmmPreset?> _preset = OptionKinds.Choice("--preset", "The ADMM settings, default first", ("tuned", AdmmPreset.Tuned), ("paper", AdmmPreset.Paper));
    private readonly Option<OpfObjective?> _objective = OptionKinds.Choice("--objective", "What to minimise, default first", ("cost", OpfObjective.Cost), ("losses", OpfObjective.Losses));
    private readonly Option<bool> _noFinish = OptionKinds.Flag("--no-finish", "Stop at ADMM consensus. The paper preset and the one-level methods never finish.");
    private readonly Option<double?> _tolerance = OptionKinds.Positive("--tolerance", "The ADMM stop: the worst bus mismatch in per unit when tuned, or the paper's epsilon.");
    private readonly Option<int?> _maxRounds = OptionKinds.Count("--max-rounds", $"The most inner ADMM iterations. The default is {Defaults.MaxRounds}.");
    private readonly Option<double?> _timeLimit = OptionKinds.Positive("--time-limit", "The most seconds to solve for.");
    private readonly Option<int?> _threads = OptionKinds.Count("--threads", "The most threads. The default is all cores; the result does not depend on it.");
    private readonly Option<LinearSolverKind?> _linearSolver = OptionKinds.Choice(
        "--linear-solver", "The factorization, default first", ("block", LinearSolverKind.Block), ("csparse", LinearSolverKind.CSparse));

    private readonly ParameterOptions _parameters = new();

    public Option[] All => [_method, _preset, _objective, _noFinish, _tolerance, _maxRounds, _timeLimit, _threads, _linearSolver, .. _parameters.All];

    public OpfOptions Read(ParseResult parse) => new()
    {
        Method = parse.GetValue(_method) ?? Defaults.Method,
        Preset = parse.GetValue(_preset) ?? Defaults.Preset,
        Objective = parse.GetValue(_objective) ?? Defaults.Objective,
        Finish = !parse.GetValue(_noFinish),
        Tolerance = parse.GetValue(_tolerance),
        MaxRounds = parse.GetValue(_maxRounds) ?? Defaults.MaxRounds,
        TimeLimit = parse.GetValue(_timeLimit) is { } seconds and <= LongestLimitSeconds ? TimeSpan.FromSeconds(seconds) : null,
        Threads = parse.GetValue(_threads),
        LinearSolver = parse.GetValue(_linearSolver) ?? Defaults.LinearSolver,
        Parameters = _parameters.Read(parse),
    };
}
