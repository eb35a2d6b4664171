using System.CommandLine;
using System.Diagnostics;

namespace TwoLevelAdmm.Bench;

/// <summary>Whole lists of contingencies, against the time of one warm solve for each.</summary>
internal sealed class OutageListsCommand : BenchCommand
{
    private readonly Option<string[]> _only;

    public OutageListsCommand()
        : base("lists", "Secure the ACTIVSg cases against their whole change tables.") => _only = OnlySetting();

    protected override bool Run()
    {
        var table = new Table("Case", "Contingencies", "Status", "Binding", "Insecure", "Cost of security, %", "Seconds", "Single solve (s)", "Solves per contingency", "Peak so far (MB)");
        bool right = true;
        foreach (string name in Subset(_only, ["ACTIVSg500", "ACTIVSg2000", "ACTIVSg10k"], name => name))
        {
            var network = Cases.Load($"case_{name}");
            var contingencies = ContingencyFile.Load(Cases.FileAt("outages", $"contab_{name}.m.gz"), network);
            double single = Timing.Warm(5, () => OpfSolver.Solve(network, new() { Method = OpfMethod.Central })).Seconds;
            var (result, seconds) = Timing.Once(() => OpfSolver.Solve(network, new() { Study = new() { Contingencies = contingencies } }));
            using var process = Process.GetCurrentProcess();
            right &= result.Status == OpfStatus.Optimal;
            table.Row(
                name, contingencies.Count, result.Status, result.Contingencies.Count(state => state.Binding), result.Contingencies.Count(state => state.ImbalanceMw > 0),
                $"{100 * ((result.Cost / result.PlainObjective) - 1):F2}", seconds, single, seconds / single / contingencies.Count, process.PeakWorkingSet64 / 1e6);
        }

        return right;
    }
}
