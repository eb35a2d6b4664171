using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>Time and peak memory of the whole process, as the network grows.</summary>
internal sealed class ScalingCommand : BenchCommand
{
    private static readonly Row[] Rows =
    [
        new(1, "central"), new(3, "central"), new(10, "central"), new(1, "two-level"), new(3, "two-level"), new(10, "two-level"), new(3, "two-level", Regions: 2400),
    ];

    private readonly Option<string[]> _only;
    private readonly Option<string?> _program;
    private readonly Option<int> _repeats;

    public ScalingCommand()
        : base("scaling", "Measure the tladmm process at 10,000, 30,000 and 100,000 buses. Rows are named as in central-30k and two-level-30k-2400.") =>
        (_only, _program, _repeats) = (OnlySetting(), ProgramSetting(), RepeatsSetting(1));

    protected override bool Run()
    {
        var rows = Subset(_only, Rows, row => $"{row.Method}-{10 * row.Copies}k-{row.Regions}");
        var program = new Tladmm(Value(_program));
        using var scratch = new ScratchFolder();
        var paths = rows.Select(row => row.Copies).Distinct().ToDictionary(copies => copies, copies => Tiling.Write(Cases.PathOf(Tiling.Tile), copies, scratch));
        var table = new Table("Method", "Buses", "Regions", "Status", "Objective", "Rounds", "Newton steps", "Process (s)", "Peak (MB)", "Time growth", "Memory growth");
        Dictionary<string, ProcessRun> smallest = [];
        bool right = true;
        foreach (var (copies, method, regions) in rows)
        {
            var run = program.Solve(Value(_repeats), paths[copies], regions is null ? ["--method", method] : ["--method", method, "--regions", $"{regions}"]);
            var (result, first) = (run.Result, copies == 1 ? smallest[method] = run : regions is null ? smallest.GetValueOrDefault(method) : null);
            bool matches = Tiling.ReferenceOf(Cases, copies).IsMatchedBy(result);
            right &= matches;
            table.Row(
                method, result.Buses.Count, result.Regions, matches ? result.Status : $"MISS: {Table.Spell(result.Status)}", $"{result.Objective:N2}", result.Iterations.Inner, result.Iterations.Finish,
                run.Seconds, run.PeakMegabytes, Table.Times(run.Seconds / (first?.Seconds ?? 0)), Table.Times(run.PeakMegabytes / (first?.PeakMegabytes ?? 0)));
        }

        return right;
    }

    private sealed record Row(int Copies, string Method, int? Regions = null);
}
