using System.CommandLine;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm check</c>.</summary>
internal sealed class CheckCommand : CliCommand
{
    // Room for summing the same costs in another order, and no more.
    private const double RelativeObjectiveTolerance = 1e-7;
    private const double AbsoluteObjectiveTolerance = 1e-6;

    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly Argument<string> _resultPath = new("RESULT.json") { Description = "A result of that case." };
    private readonly Option<double?> _tolerance = OptionKinds.Positive("--tolerance", "The largest violation allowed, in per unit or radians. The default is 1e-6.");

    public CheckCommand()
        : base("check", "Recompute every constraint and the objective of a result. Exits with 1 if it does not pass.")
    {
        Arguments.Add(_casePath);
        Arguments.Add(_resultPath);
        AddOptions(_tolerance);
    }

    public override IReadOnlyList<string> Examples => ["check grid.m result.json", "check grid.m result.json --tolerance 1e-4"];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var network = CaseFile.Load(parse.GetRequiredValue(_casePath));
        var result = ResultFile.Load(parse.GetRequiredValue(_resultPath));
        double tolerancePu = parse.GetValue(_tolerance) ?? SolutionCheck.TolerancePu;

        var matched = new MatchedResult(network, result);
        var sweep = new ConstraintSweep(matched);
        double objective = SolutionCheck.Objective(matched);
        bool limitsHold = SolutionCheck.Passes(sweep.ToViolation(), network.BaseMva, tolerancePu);
        bool objectiveAgrees = double.IsFinite(objective)
            && Math.Abs(objective - result.Objective) <= Math.Max(AbsoluteObjectiveTolerance, RelativeObjectiveTolerance * Math.Abs(objective));

        terminal.Print("Case", $"{network.Name}; the result is marked {ResultFile.Spell(result.Status)}");
        terminal.Print(
            Figures.ObjectiveName(result.Minimized),
            Figures.Objective(objective, result.Minimized) + (objectiveAgrees ? "" : $", but the result says {Figures.Objective(result.Objective, result.Minimized)}"));
        terminal.Print("Balance", Describe(sweep.BalanceMw, "MW"));
        terminal.Print("Voltage", Describe(sweep.VoltagePu, "pu"));
        terminal.Print("Generation", Describe(sweep.GenerationMw, "MW"));
        terminal.Print("Flow", Describe(sweep.FlowMva, "MVA"));
        terminal.Print("Angle", Describe(sweep.AngleDeg, "degrees"));
        terminal.Print("Check", (limitsHold, objectiveAgrees) switch
        {
            (true, true) => $"passed: every constraint holds to {Figures.Small(tolerancePu)} per unit",
            (true, false) => "failed: the objective is not that of the dispatch",
            _ => $"failed: a violation exceeds {Figures.Small(tolerancePu)} per unit",
        });
        return limitsHold && objectiveAgrees ? ExitCode.Success : ExitCode.NoSolution;
    }

    private static string Describe(Excess excess, string unit) =>
        excess.Item is null ? "no violation" : $"{Figures.Small(excess.Size)} {unit} at {excess.Item} {excess.Number}";
}
