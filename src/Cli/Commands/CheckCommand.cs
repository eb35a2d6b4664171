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
    private readonly CaseOptions _case = new();
    private readonly Argument<string> _resultPath = new("RESULT.json") { Description = "A result of that case." };
    private readonly Option<double?> _tolerance = OptionKinds.Positive("--tolerance", "The largest violation allowed, in per unit or radians. The default is 1e-6.");
    private readonly StudyOptions _study = new();

    public CheckCommand()
        : base("check", "Recompute every constraint and the objective of a result. Exits with 1 if it does not pass.")
    {
        Arguments.Add(_casePath);
        Arguments.Add(_resultPath);
        AddOptions([_tolerance, .. _case.All, .. _study.All]);
    }

    public override IReadOnlyList<string> Examples => ["check grid.m result.json", "check grid.m result.json --tolerance 1e-4"];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var network = _case.Load(parse, parse.GetRequiredValue(_casePath)).Network;
        var result = ResultFile.Load(parse.GetRequiredValue(_resultPath));
        double tolerancePu = parse.GetValue(_tolerance) ?? SolutionCheck.TolerancePu;

        string? missing = _study.Missing(parse, result);
        List<string> warnings = [.. network.Warnings];
        var study = _study.Read(parse, network, warnings);
        if (missing is not null && result.Contingencies.Count + result.Periods.Count > 0 && study.Contingencies.Count + study.Periods.Count == 0)
        {
            throw new InputException($"The result was solved with {missing}. Give 'check' the same option.");
        }

        var worst = new WorstExcesses();
        var found = new StudyCheck(network, study).Recompute(result, worst);
        bool objectiveAgrees = double.IsFinite(found.Objective)
            && Math.Abs(found.Objective - result.Objective) <= Math.Max(AbsoluteObjectiveTolerance, RelativeObjectiveTolerance * Math.Abs(found.Objective));
        string? fault =
            !SolutionCheck.Passes(found.Violation, network.BaseMva, tolerancePu) ? $"a violation exceeds {Figures.Small(tolerancePu)} per unit"
            : !objectiveAgrees ? "the objective is not that of the dispatch"
            : found.Contingencies.Any(state => !state.Verified) ? "the solve did not verify every contingency"
            : result.Secure == true && found.ImbalanceMw > 0 ? "the result is marked secure, but has imbalance"
            : null;

        Summary.Warn(warnings, terminal, Verbosity.Normal);
        terminal.Print("Case", $"{network.Name}; the result is marked {ResultFile.Spell(result.Status)}");
        PrintObjective(found, objectiveAgrees ? "" : $", but the result says {Figures.Total(result.Objective, result)}", terminal);
        PrintViolations(found, worst, new(network), terminal);
        terminal.Print("Check", fault is null
            ? $"passed: every constraint{(found.Contingencies.Count > 0 ? " of the listed states" : "")} holds to {Figures.Small(tolerancePu)} per unit"
            : $"failed: {fault}{(missing is null ? "" : $". The result was solved with {missing}")}");
        return fault is null ? ExitCode.Success : ExitCode.NoSolution;
    }

    private static void PrintObjective(OpfResult found, string remark, Terminal terminal)
    {
        terminal.Print(Figures.ObjectiveName(found.Minimized), Figures.Total(found.Cost, found) + (found.ImbalancePrice is null ? remark : ""));
        if (found.ImbalancePrice is not null)
        {
            terminal.Print("Imbalance", StudyRows.Imbalance(found));
            terminal.Print("Objective", Figures.Total(found.Objective, found) + remark);
        }
    }

    private static void PrintViolations(OpfResult found, WorstExcesses worst, Labels labels, Terminal terminal)
    {
        Print("Balance", worst.BalanceMw, "MW");
        Print("Voltage", worst.VoltagePu, "pu");
        Print("Generation", worst.GenerationMw, "MW");
        Print("Flow", worst.FlowMva, "MVA");
        Print("Angle", worst.AngleDeg, "degrees");
        if (found.Storage.Count > 0)
        {
            Print("Storage", worst.StorageMw, "MW or MWh");
        }

        if (found.Periods.Count > 0)
        {
            Print("Ramps", worst.MovementMw, "MW");
            terminal.Print("States", $"{Figures.Count(found.Periods.Count, "period")} checked");
        }

        if (found.Contingencies.Count > 0)
        {
            Print("Redispatch", worst.MovementMw, "MW");
            terminal.Print("States", Coverage(found.Contingencies));
        }

        void Print(string label, Excess excess, string unit) =>
            terminal.Print(label, excess.Item is null ? "no violation" : $"{Figures.Small(excess.Size)} {unit} at {labels.Place(excess)}");
    }

    private static string Coverage(IReadOnlyList<ContingencyResult> states)
    {
        int unverified = states.Count(state => !state.Verified);
        int unlisted = states.Count(state => state.Verified && state.Buses.Count == 0);
        return $"the base state and {states.Count - unverified - unlisted} of {Figures.Count(states.Count, "contingency", "contingencies")} checked"
            + (unlisted > 0 ? $"; {unlisted} not listed (solve with --all-states to list them)" : "")
            + (unverified > 0 ? $"; {unverified} not verified by the solve" : "");
    }
}
