using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>Whether rounds before the finish pay, as the ties between states grow in number.</summary>
internal sealed class MixCommand : BenchCommand
{
    private readonly Option<string[]> _only;
    private readonly Option<int> _repeats;

    public MixCommand()
        : base("mix", "Time the Newton method alone against rounds and then the finish, on contingencies and on four hours.") => (_only, _repeats) = (OnlySetting(), RepeatsSetting(1));

    protected override bool Run()
    {
        (string Case, string? List)[] rows =
        [
            ("200_activ", "200_activ_20.csv"), ("500_goc", "500_goc_15.csv"), ("1354_pegase", "1354_pegase_10.csv"),
            ("118_ieee", null), ("1354_pegase", null), ("2869_pegase", null), ("9241_pegase", null),
        ];
        var table = new Table("Case", "States", "Ties", "Newton alone (s)", "Steps", "Rounds first (s)", "Rounds + steps");
        bool right = true;
        foreach (var (name, list) in Subset(_only, rows, row => row.Case))
        {
            var network = Cases.Load(CaseFolder.Pglib(name));
            var study = list is null ? new OpfStudy { Periods = [.. ProfileFile.Load(Cases.FileAt("periods", "day.csv"), network).Skip(5).Take(4)], RampPercent = 10 }
                : new() { Contingencies = ContingencyFile.Load(Cases.FileAt("outages", list), network) };
            Func<OpfResult>[] mixes = Array.ConvertAll<bool, Func<OpfResult>>([false, true], rounds => () => new OpfSolver(new RegionalRun(new(new() { Study = study }) { RoundsFirst = rounds })).Next(network));

            // By the largest case the code is warm, and one run is long.
            var runs = network.Buses.Count > 5000 ? Array.ConvertAll(mixes, Timing.Once) : Timing.Alternate(Value(_repeats), mixes);
            right &= runs.All(run => run.Result.Status == OpfStatus.Optimal);
            table.Row(
                name, list is null ? "4 hours" : $"{study.Contingencies.Count} outages", new StudyHost(network, study, OpfObjective.Cost, default).Set.Ties.Length,
                runs[0].Seconds, runs[0].Result.Iterations.Finish, runs[1].Seconds, $"{runs[1].Result.Iterations.Inner} + {runs[1].Result.Iterations.Finish}");
        }

        return right;
    }
}
