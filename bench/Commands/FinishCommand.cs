using System.CommandLine;

namespace TwoLevelAdmm.Bench;

/// <summary>What ADMM adds: the boundary finish from ADMM's point, against the finish alone from the DC start.</summary>
internal sealed class FinishCommand : BenchCommand
{
    private readonly Option<string[]> _only;
    private readonly Option<int> _repeats;

    public FinishCommand()
        : base("finish", "Time the boundary finish with ADMM before it and without, on the speed set.") => (_only, _repeats) = (OnlySetting(), RepeatsSetting(3));

    protected override bool Run()
    {
        string[] names = Subset(_only, CaseFolder.SpeedSet, name => name);
        var table = new Table("Case", "Regions", "Rounds", "Steps after ADMM", "Steps alone", "With ADMM (s)", "Alone (s)", "Alone / with", "Both optimal");
        List<(double Ratio, bool Right)> outcomes = [];
        foreach (string name in names)
        {
            var network = Cases.Load(name);
            var runs = Timing.Alternate(Value(_repeats), () => Solve(network, skipAdmm: false), () => Solve(network, skipAdmm: true));
            var (after, alone) = (runs[0], runs[1]);
            outcomes.Add((alone.Seconds / after.Seconds, runs.All(run => Cases.ReferenceOf(name).IsMatchedBy(run.Result))));
            table.Row(
                CaseFolder.ShortName(name), after.Result.Regions, after.Result.Iterations.Inner, after.Result.Iterations.Finish, alone.Result.Iterations.Finish,
                after.Seconds, alone.Seconds, Table.Times(outcomes[^1].Ratio), outcomes[^1].Right ? "yes" : $"NO: {Table.Spell(after.Result.Status)}, {Table.Spell(alone.Result.Status)}");
        }

        Table.Note($"In geometric mean, the finish alone takes {Table.Times(Timing.GeometricMean(outcomes.Select(outcome => outcome.Ratio)))} the time that it takes with ADMM.");
        return outcomes.TrueForAll(outcome => outcome.Right);
    }

    private static OpfResult Solve(Network network, bool skipAdmm) => new OpfSolver(new RegionalRun(new(new()) { SkipAdmm = skipAdmm })).Next(network);
}
