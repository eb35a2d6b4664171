using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>The solver on narrower vectors, as on Arm, and on none: the same optimum, and what it costs.</summary>
internal sealed class VectorsCommand : BenchCommand
{
    /// <summary>Fused and separate multiply-adds round differently, so objectives agree to the solver's tolerance and not to the bit.</summary>
    private const double Agreement = 1e-6;

    /// <summary>Without AVX the runtime has no 256-bit vectors, and on x64 no fused multiply-add either.</summary>
    private static readonly (string Name, (string, string)[] Environment)[] Widths =
        [("All", []), ("128-bit", [("DOTNET_EnableAVX", "0")]), ("None", [("DOTNET_EnableHWIntrinsic", "0")])];

    private readonly Option<string> _case;
    private readonly Option<string?> _program;
    private readonly Option<int> _repeats;

    public VectorsCommand()
        : base("vectors", "Run tladmm with 128-bit vectors only, and with hardware intrinsics off.") =>
        (_case, _program, _repeats) = (Setting("--case", "The case.", Tiling.Tile), ProgramSetting(), RepeatsSetting(3));

    protected override bool Run()
    {
        var reference = Cases.ReferenceOf(Value(_case));
        var program = new Tladmm(Value(_program));
        var table = new Table("Method", "Vectors", "Status", "Objective", "Relative difference", "Newton steps", "Solve (s)", "Cost");
        bool right = true;
        foreach (string method in (string[])["central", "two-level"])
        {
            OpfResult? full = null;
            foreach (var (width, environment) in Widths)
            {
                var result = program.Solve(Value(_repeats), Cases.PathOf(reference.Name), ["--method", method], environment).Result;
                full ??= result;
                double difference = Math.Abs((result.Objective / full.Objective) - 1);
                bool agrees = reference.IsMatchedBy(result) && difference <= Agreement;
                right &= agrees;
                table.Row(
                    method, width, agrees ? result.Status : $"MISS: {Table.Spell(result.Status)}", $"{result.Objective:N2}", difference,
                    result.Iterations.Finish, result.SolveSeconds, Table.Times(result.SolveSeconds / full.SolveSeconds));
            }
        }

        return right;
    }
}
