using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>
/// Ipopt against both of our methods, on the same model and tolerance. Ipopt's time is its solve call alone, from the
/// better of two starts. Ours also covers validation, the model, the start, the partition and the final check.
/// </summary>
internal sealed class IpoptCommand : BenchCommand
{
    private const double Tolerance = 1e-8;

    /// <summary>The whole process is timed above this size, where start-up no longer is most of it.</summary>
    private const int ProcessBuses = 4000;

    private static readonly OpfOptions[] Methods = [new() { Method = OpfMethod.Central }, new()];

    private readonly Option<string[]> _only;
    private readonly Option<string?> _program;
    private readonly Option<int> _repeats;

    public IpoptCommand()
        : base("ipopt", "Time Ipopt against the central and the default method on the speed set.") => (_only, _program, _repeats) = (OnlySetting(), ProgramSetting(), RepeatsSetting());

    protected override bool Run()
    {
        var references = Subset(_only, CaseFolder.SpeedSet.Select(Cases.ReferenceOf), reference => reference.Name);
        Console.WriteLine(IpoptLibrary.Describe());
        var program = references.Any(reference => reference.Buses > ProcessBuses) ? new Tladmm(Value(_program)) : null;
        var table = new Table("Case", "Ipopt (s)", "Iterations", "Start", "`central` (s)", "Steps", "Speed-up", "Default (s)", "Rounds + steps", "Speed-up", "Same optimum");
        List<Comparison> warm = [], whole = [];
        foreach (var reference in references)
        {
            var network = Cases.Load(reference.Name);
            var ours = Timing.Alternate(Value(_repeats), [.. Methods.Select<OpfOptions, Func<OpfResult>>(options => () => OpfSolver.Solve(network, options))]);
            var (start, ipopt, seconds) = BestOfTwoStarts(network, reference);
            var row = new Comparison(reference, seconds, ours, Solves(ipopt, reference));
            var (central, regional) = (ours[0].Result.Iterations, ours[1].Result.Iterations);
            warm.Add(row);
            table.Row(row.Name, seconds, ipopt.Iterations, start, ours[0].Seconds, central.Finish, Table.Times(row.SpeedUp(0)), ours[1].Seconds, $"{regional.Inner} + {regional.Finish}", Table.Times(row.SpeedUp(1)), row.Verdict);
            if (reference.Buses > ProcessBuses)
            {
                var runs = ours.Select(run => program!.Solve(Value(_repeats), Cases.PathOf(reference.Name), ["--method", run.Result.Method]));
                whole.Add(row with { Ours = [.. runs.Select(run => (run.Result, run.Seconds))] });
            }
        }

        table.Row("Geometric mean", " ", " ", " ", " ", " ", Mean(warm, 0), " ", " ", Mean(warm, 1), " ");
        PrintProcesses(whole);
        return warm.Concat(whole).All(row => row.Verdict == "yes");
    }

    private static void PrintProcesses(List<Comparison> rows)
    {
        if (rows.Count > 0)
        {
            Table.Note("The whole `tladmm` process, from start-up to the written result, against Ipopt's solve alone:");
            var table = new Table("Case", "Ipopt (s)", "`central` (s)", "Speed-up", "Default (s)", "Speed-up", "Same optimum");
            rows.ForEach(row => table.Row(row.Name, row.IpoptSeconds, row.Ours[0].Seconds, Table.Times(row.SpeedUp(0)), row.Ours[1].Seconds, Table.Times(row.SpeedUp(1)), row.Verdict));
            table.Row("Geometric mean", " ", " ", Mean(rows, 0), " ", Mean(rows, 1), " ");
        }
    }

    private static string Mean(List<Comparison> rows, int method) => Table.Times(Timing.GeometricMean(rows.Select(row => row.SpeedUp(method))));

    private static bool Solves(NlpResult result, Reference reference) => result.Converged && reference.IsMatchedBy(result.Objective);

    /// <summary>Our start, and then the flat one for as long as it could still be quicker.</summary>
    private static (string Start, NlpResult Result, double Seconds) BestOfTwoStarts(Network network, Reference reference)
    {
        var model = new AcModel(Grid.Of(network), Coordinates.Polar, OpfObjective.Cost);
        var first = SolveFrom(model, StartProblem.Solve, limit: null);
        bool solved = Solves(first.Result, reference);
        var second = SolveFrom(model, ModelPoint.SetFlat, solved ? TimeSpan.FromSeconds(first.Seconds) : null);
        return Solves(second.Result, reference) && (!solved || second.Seconds < first.Seconds) ? ("flat", second.Result, second.Seconds) : ("ours", first.Result, first.Seconds);
    }

    internal static (NlpResult Result, double Seconds) SolveFrom(AcModel model, Action<AcModel, PrimalDualPoint> writeStart, TimeSpan? limit)
    {
        using var ipopt = new IpoptSolver(model);
        ipopt.Set("tol", Tolerance);
        writeStart(model, ipopt.Point);
        return Timing.Once(() => ipopt.Solve(objectiveScale: 1, new Deadline(limit, CancellationToken.None)));
    }

    /// <summary>One case. There is a ratio only where both sides solved it.</summary>
    private sealed record Comparison(Reference Reference, double IpoptSeconds, (OpfResult Result, double Seconds)[] Ours, bool IpoptSolved)
    {
        public string Name => CaseFolder.ShortName(Reference.Name);

        public string Verdict => Ours.Where(run => !Reference.IsMatchedBy(run.Result)).Select(run => $"NO: {run.Result.Method}").FirstOrDefault(IpoptSolved ? "yes" : "NO: Ipopt");

        public double SpeedUp(int method) => IpoptSolved && Reference.IsMatchedBy(Ours[method].Result) ? IpoptSeconds / Ours[method].Seconds : double.NaN;
    }
}
