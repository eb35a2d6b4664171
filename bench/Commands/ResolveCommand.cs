using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>A kept solver after a change of load, against a cold solve of the changed network.</summary>
internal sealed class ResolveCommand : BenchCommand
{
    private readonly Option<string> _case;
    private readonly Option<double[]> _percents;
    private readonly Option<int> _repeats;

    public ResolveCommand()
        : base("resolve", "Time a re-solve after a change of load against a cold solve.")
    {
        _case = Setting("--case", "The case.", CaseFolder.Pglib("9241_pegase"));
        _percents = Setting<double[]>("--percent", "The changes of every load, active and reactive.", [1, -1, -5]);
        _repeats = RepeatsSetting(3);
    }

    protected override bool Run()
    {
        var network = Cases.Load(Value(_case));
        var table = new Table("Method", "Load change (%)", "Cold steps", "Re-solve steps", "Cold (s)", "Re-solve (s)", "Re-solve / cold", "Same optimum");
        bool right = true;
        foreach (var options in (OpfOptions[])[new() { Method = OpfMethod.Central }, new()])
        {
            foreach (double percent in Value(_percents))
            {
                double factor = 1 + (percent / 100);
                var changed = network with { Buses = [.. network.Buses.Select(bus => bus with { LoadMw = bus.LoadMw * factor, LoadMvar = bus.LoadMvar * factor })] };

                // The two take turns. The first turn compiles their code, and is not counted.
                var turns = Enumerable.Range(0, 1 + Value(_repeats)).Select(_ => (Cold: Timing.Once(() => OpfSolver.Solve(changed, options)), Warm: Resolve(options, network, changed))).ToList()[1..];
                var (cold, warm) = (Timing.Median(turns, turn => turn.Cold.Seconds).Cold, Timing.Median(turns, turn => turn.Warm.Seconds).Warm);
                bool same = cold.Result.Status == OpfStatus.Optimal && new Reference(network.Name, network.Buses.Count, "optimal", cold.Result.Objective, null).IsMatchedBy(warm.Result);
                right &= same;
                table.Row(
                    cold.Result.Method, $"{percent:+0.##;-0.##}", cold.Result.Iterations.Finish, warm.Result.Iterations.Finish, cold.Seconds, warm.Seconds, warm.Seconds / cold.Seconds,
                    same ? "yes" : $"NO: {Table.Spell(cold.Result.Status)}, {Table.Spell(warm.Result.Status)}");
            }
        }

        return right;
    }

    private static (OpfResult Result, double Seconds) Resolve(OpfOptions options, Network first, Network second)
    {
        var solver = new OpfSolver(options);
        solver.Next(first);
        return Timing.Once(() => solver.Next(second));
    }
}
