using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

public class SoftBalanceTests
{
    private static readonly OpfStudy Soft = new() { SoftBalance = true, ImbalancePrice = 500 };

    /// <summary>A lossless line can bring 60 of the 85 MW. The unit at the load gives only reactive power.</summary>
    private static readonly Network Choked = new()
    {
        Buses = [new(1) { IsReference = true }, new(2) { Area = 2, LoadMw = 85, LoadMvar = 10 }],
        Generators = [new(1) { MaxMw = 200, Cost = CostCurve.Polynomial(30, 0) }, new(2) { MaxMw = 0, Cost = CostCurve.Polynomial(0) }],
        Branches = [new(1, 2) { ReactancePu = 0.001, RatingMva = 60 }],
    };

    public static TheoryData<bool> Methods => [true, false];

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_bus_behind_a_full_line_goes_short_at_the_price(bool central)
    {
        var result = OpfSolver.Solve(Choked, Of(central) with { Study = Soft, Bound = true });

        Assert.Equal(OpfStatus.Optimal, result.Status);
        Assert.Equal((60 * 30) + (25 * 500), result.Objective, 0.01);
        Assert.Equal([0, 25, 500, 25], new[] { result.Buses[0].ShortMw, result.Buses[1].ShortMw, result.Buses[1].Price, result.ImbalanceMw }.Select(value => Math.Round(value, 3)));
        Assert.Equal("Bus 2 lacks 25.0 MW that cannot be brought to it.", result.Causes[0]);
        Assert.EndsWith("is held at its rating of 60.0 MVA.", result.Causes[1]);
        Assert.InRange(result.LowerBound ?? double.NaN, 0.999 * result.Objective, result.Objective);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_excess_is_a_negative_shortfall(bool central)
    {
        var result = OpfSolver.Solve(Choked.WithUnit(1, unit => unit with { MinMw = 72 }).WithBus(2, bus => bus with { LoadMw = 60 }), Of(central) with { Study = Soft });

        Assert.Equal(-12, result.Buses.Sum(bus => bus.ShortMw), 1e-3);
        Assert.Contains("Generator row 1 (at bus 1) is held at its minimum of 72.0 MW.", result.Causes);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_feasible_network_keeps_its_optimum(bool central)
    {
        var result = OpfSolver.Solve(Sample, Of(central) with { Study = new() { SoftBalance = true } });

        Assert.Equal((OpfStatus.Optimal, 0, 0), (result.Status, result.ImbalanceMw, result.Causes.Count));
        Assert.Equal(OpfSolver.Solve(Sample, Central).Objective, result.Objective, 1e-6 * result.Objective);
    }

    [Fact]
    public void Causes_use_the_names_that_equipment_has() => Assert.Equal(
        ["Bus 2 (Mill) lacks 25.0 MW that cannot be brought to it.", "Branch row 1 (bus 1 to 2 (Mill), circuit B) is held at its rating of 60.0 MVA."],
        OpfSolver.Solve(Choked.WithBus(2, bus => bus with { Name = "Mill " }).WithBranch(1, line => line with { Circuit = "B" }), Central with { Study = Soft }).Causes.Take(2));

    [Fact]
    public void Admm_alone_comes_near_and_no_sum_overrules_it()
    {
        var result = OpfSolver.Solve(Choked.WithUnit(1, unit => unit with { MaxMw = 50 }), ByArea with { Study = Soft, Finish = false, Tolerance = 1e-4 });

        Assert.Equal(OpfStatus.Consensus, result.Status);
        Assert.Equal(35, result.ImbalanceMw, 0.1);
    }

    [Fact]
    public void A_series_starts_from_the_last_shortfall()
    {
        var solver = new OpfSolver(Central with { Study = Soft });
        var (cold, warm) = (solver.Next(Choked), solver.Next(Choked.Loaded(1.02)));

        Assert.Equal((85 * 1.02) - 60, warm.ImbalanceMw, 1e-3);
        Assert.True(warm.Iterations.Finish < cold.Iterations.Finish);
    }

    [Fact]
    public void Imbalance_adds_nothing_to_the_matrix() => Assert.Equal(Slots(OpfObjective.Cost), Slots(ModelTerms.Of(OpfObjective.Cost, Soft)));

    [Fact]
    public void An_infeasible_result_points_to_the_option() => Assert.Contains("--soft-balance", OpfSolver.Solve(Choked, Central).Message);

    [Fact]
    public void The_price_must_be_positive() => Assert.Throws<ArgumentException>(() => OpfSolver.Solve(Choked, Central with { Study = Soft with { ImbalancePrice = 0 } }));

    private static int Slots(ModelTerms terms)
    {
        var model = new AcModel(Grid.Of(Sample), Coordinates.Polar, terms);
        var system = new LocalSystem(model, LinearSolverKind.Block);
        StartProblem.Solve(model, system.Point);
        new InteriorPoint(system).Solve(new(new() { MaxIterations = 1 }));
        return system.Kkt.Layout.Unknowns.Length;
    }
}
