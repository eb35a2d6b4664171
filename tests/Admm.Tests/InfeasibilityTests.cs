using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

public class InfeasibilityTests
{
    /// <summary>The eastern area needs 30 MW from the west, which a rating inside the west limits to 20. Each area is feasible on its own terms.</summary>
    private static readonly Network Starved = new()
    {
        Buses = [new(1) { IsReference = true }, new(2) { LoadMw = 10 }, new(3) { Area = 2 }, new(4) { Area = 2, LoadMw = 80 }],
        Generators = [new(1) { MaxMw = 300, Cost = CostCurve.Polynomial(10, 0) }, new(4) { MaxMw = 50, Cost = CostCurve.Polynomial(30, 0) }],
        Branches = [Line(1, 2) with { RatingMva = 30 }, Line(2, 3) with { RatingMva = 100 }, Line(3, 4)],
    };

    [Theory]
    [InlineData(OpfMethod.Central, true)]
    [InlineData(OpfMethod.TwoLevel, true)]
    [InlineData(OpfMethod.TwoLevel, false)]
    public void Regions_that_cannot_agree_end_infeasible_with_the_limit_named(OpfMethod method, bool finish)
    {
        var result = OpfSolver.Solve(Starved, ByArea with { Method = method, Finish = finish });

        Assert.Equal(OpfStatus.Infeasible, result.Status);
        Assert.InRange(result.Iterations.Inner, 0, 300);
        Assert.Contains(result.Causes, cause => cause.Contains("30", StringComparison.Ordinal) && cause.Contains("MVA", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true, AdmmPreset.Tuned)]
    [InlineData(false, AdmmPreset.Tuned)]
    [InlineData(false, AdmmPreset.Paper)]
    public void An_overloaded_tie_line_is_named_as_one(bool finish, AdmmPreset preset)
    {
        var network = Starved.WithBranch(1, _ => Line(1, 2)).WithBranch(2, tie => tie with { RatingMva = 20 });

        var result = OpfSolver.Solve(network, ByArea with { Finish = finish, Preset = preset });

        Assert.Equal(OpfStatus.Infeasible, result.Status);
        Assert.Contains("tie-line", result.Causes[0], StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_island_with_load_and_no_generation_is_named(bool central)
    {
        var network = Sample with { Buses = [.. Sample.Buses, new(9001) { LoadMw = 5 }] };

        var result = OpfSolver.Solve(network, Of(central));

        Assert.Equal(OpfStatus.Infeasible, result.Status);
        Assert.Contains("9001", result.Causes[0]);
    }

    private static Branch Line(int from, int to) => new(from, to) { ResistancePu = 0.005, ReactancePu = 0.05 };
}
