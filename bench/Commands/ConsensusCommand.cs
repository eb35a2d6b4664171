using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>ADMM without the finish: how near it comes, and in how many rounds.</summary>
internal sealed class ConsensusCommand : BenchCommand
{
    private const double AllowedPercent = 0.5, AllowedMismatchMw = 1;

    private static readonly (string Case, int Regions)[] ConsensusSet =
    [
        ("case30", 3), (CaseFolder.Pglib("118_ieee"), 4), (CaseFolder.Pglib("300_ieee"), 8), (CaseFolder.Pglib("588_sdet"), 8), (CaseFolder.Pglib("1354_pegase"), 8),
        (CaseFolder.Pglib("2000_goc"), 8), (CaseFolder.Pglib("2848_rte"), 120), ("case9241pegase", 70), ("case13659pegase", 70),
    ];

    private readonly Option<string[]> _only;

    public ConsensusCommand()
        : base("consensus", "Run ADMM without the finish on the consensus set.") => _only = OnlySetting();

    protected override bool Run()
    {
        var runs = Subset(_only, ConsensusSet, run => run.Case);
        var table = new Table("Case", "Regions", "Status", "Rounds", "Above optimum (%)", "Mismatch (MW)", "Seconds", $"Within {AllowedPercent}% and {AllowedMismatchMw} MW");
        List<(int Rounds, bool Met)> outcomes = [];
        foreach (var (name, regions) in runs)
        {
            var result = OpfSolver.Solve(Cases.Load(name), new() { Regions = RegionChoice.Count(regions), Finish = false });
            double? above = Cases.ReferenceOf(name).PercentAbove(result.Objective);
            bool met = result.Status == OpfStatus.Consensus && above is >= -AllowedPercent and <= AllowedPercent && result.Violation.BalanceMw <= AllowedMismatchMw;
            outcomes.Add((result.Iterations.Inner, met));
            table.Row(CaseFolder.ShortName(name), regions, result.Status, result.Iterations.Inner, $"{above:F3}", result.Violation.BalanceMw, result.SolveSeconds, met ? "yes" : "NO");
        }

        Table.Note($"{outcomes.Count(outcome => outcome.Met)} of {outcomes.Count} are within both limits. The median is {Timing.Median(outcomes, outcome => outcome.Rounds).Rounds} rounds.");
        return outcomes.TrueForAll(outcome => outcome.Met);
    }
}
