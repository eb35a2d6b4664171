using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>The gain from more threads, which must not change a bit of the result.</summary>
internal sealed class ThreadsCommand : BenchCommand
{
    private readonly Option<string> _case;
    private readonly Option<int> _threads, _repeats;

    public ThreadsCommand()
        : base("threads", "Time the default method on one thread and on two.")
    {
        _case = Setting("--case", "The case.", Tiling.Tile);
        _threads = CountSetting("--threads", "The threads to compare with one.", 2);
        _repeats = RepeatsSetting();
    }

    protected override bool Run()
    {
        var (network, reference) = (Cases.Load(Value(_case)), Cases.ReferenceOf(Value(_case)));
        int[] counts = [1, Value(_threads)];
        var runs = Timing.Alternate(Value(_repeats), [.. counts.Select<int, Func<OpfResult>>(threads => () => OpfSolver.Solve(network, new() { Threads = threads }))]);
        var table = new Table("Case", "Threads", "Regions", "Status", "Seconds", "Speed-up", "Same result");
        bool right = true;
        foreach (var (threads, (result, seconds)) in counts.Zip(runs))
        {
            bool same = result.Buses.SequenceEqual(runs[0].Result.Buses) && result.Generators.SequenceEqual(runs[0].Result.Generators);
            right &= same && reference.IsMatchedBy(result);
            table.Row(CaseFolder.ShortName(network.Name), threads, result.Regions, result.Status, seconds, Table.Times(runs[0].Seconds / seconds), same ? "yes" : "NO");
        }

        return right;
    }
}
