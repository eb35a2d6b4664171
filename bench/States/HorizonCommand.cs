using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>Time and peak memory as a schedule gets longer, or its network larger.</summary>
internal sealed class HorizonCommand : BenchCommand
{
    private static readonly (string Name, string Path, int Days)[] Rows =
    [
        ("1354_pegase_storage", "periods/case1354_pegase_storage.m.gz", 1), ("1354_pegase_storage", "periods/case1354_pegase_storage.m.gz", 7),
        ("9241_pegase", "pglib/pglib_opf_case9241_pegase.m.gz", 1),
    ];

    private readonly Option<string[]> _only;
    private readonly Option<string?> _program;

    public HorizonCommand()
        : base("horizon", "Schedule a day and a week with 10% ramps. The time is a warm solve's, and the memory the tladmm process's.") => (_only, _program) = (OnlySetting(), ProgramSetting());

    protected override bool Run()
    {
        var (program, day) = (new Tladmm(Value(_program)), File.ReadAllLines(Cases.FileAt("periods", "day.csv")));
        var table = new Table("Case", "Hours", "Status", "Rounds + steps", "Seconds", "Peak (MB)", "Time growth", "Memory growth");
        using var scratch = new ScratchFolder();
        bool right = true;
        foreach (var rows in Subset(_only, Rows, row => row.Name).GroupBy(row => row.Name))
        {
            (double Seconds, double Megabytes)? first = null;
            foreach (var (name, path, days) in rows)
            {
                string profile = scratch.PathOf("profile.csv");
                File.WriteAllLines(profile, ["load", .. Enumerable.Repeat(day[1..], days).SelectMany(hours => hours).Select(hour => hour.Split(',')[^1])]);
                var (result, _, megabytes) = program.Solve(1, Cases.FileAt(path), ["--periods", profile, "--ramp", "10"]);

                // A short run would be flattered by its time in the compiler, so runs that are compared are timed warm.
                var network = CaseFile.Load(Cases.FileAt(path));
                var options = new OpfOptions { Study = new() { Periods = ProfileFile.Load(profile, network), RampPercent = 10 } };
                double seconds = rows.Count() == 1 ? result.SolveSeconds
                    : first is null ? Timing.Warm(3, () => OpfSolver.Solve(network, options)).Seconds
                    : Timing.Once(() => OpfSolver.Solve(network, options)).Seconds;
                first ??= (seconds, megabytes);
                right &= result.Status == OpfStatus.Optimal;
                table.Row(
                    name, result.Periods.Count, result.Status, $"{result.Iterations.Inner} + {result.Iterations.Finish}", seconds, megabytes,
                    Table.Times(seconds / first.Value.Seconds), Table.Times(megabytes / first.Value.Megabytes));
            }
        }

        return right;
    }
}
