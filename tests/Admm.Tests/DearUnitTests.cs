using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>A last-resort unit beside ordinary ones, on a lossless line whose optimum can be worked out by hand.</summary>
public class DearUnitTests
{
    private const double Prohibitive = 1e9;

    /// <summary>Marginal costs of 20 + 0.2·P and 26 + 0.2·P meet at 32, with 60 MW and 30 MW.</summary>
    private const double Optimum = 1560 + 870, Price = 32;

    private static readonly Network Pair = new()
    {
        Buses = [new(1) { IsReference = true }, new(2) { Area = 2, LoadMw = 90 }],
        Generators =
        [
            new(1) { MaxMw = 80, Cost = CostCurve.Polynomial(0.1, 20, 0) },
            new(2) { MaxMw = 50, Cost = CostCurve.Polynomial(0.1, 26, 0) },
            new(2) { MaxMw = 5000, Cost = CostCurve.Polynomial(Prohibitive, 0) },
        ],
        Branches = [new(1, 2) { ReactancePu = 0.1 }],
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_idle_one_leaves_the_cost_and_the_prices_exact(bool central) => AssertExact(OpfSolver.Solve(Pair, Of(central)));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void So_it_does_from_an_earlier_result(bool central)
    {
        var solver = new OpfSolver(Of(central));
        solver.Next(Pair.Loaded(0.98));

        var result = solver.Next(Pair);

        AssertExact(result);
        Assert.InRange(result.Iterations.Finish + result.Iterations.Inner, 1, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_that_comes_to_be_needed_sets_the_price(bool central)
    {
        var solver = new OpfSolver(Of(central));
        solver.Next(Pair);

        var result = solver.Next(Pair.Loaded(1.5));

        Assert.Equal(OpfStatus.Optimal, result.Status);
        Assert.Equal(5, result.Generators[2].Mw, 1e-5);
        Assert.Equal(Prohibitive, result.Buses[1].Price, 1e-6 * Prohibitive);
    }

    [Fact]
    public void An_idle_one_does_not_slow_ADMM()
    {
        var options = ByArea with { Finish = false };
        var (without, with) = (OpfSolver.Solve(Pair with { Generators = [.. Pair.Generators.Take(2)] }, options), OpfSolver.Solve(Pair, options));

        Assert.Equal(OpfStatus.Consensus, with.Status);
        Assert.Equal(Optimum, with.Objective, 0.005 * Optimum);
        Assert.InRange(with.Iterations.Inner, 1, 2 * without.Iterations.Inner);
    }

    [Theory]
    [InlineData(40, 5e4, 500)]
    [InlineData(40, 5e4, 995)]
    [InlineData(4e-7, 1e-5, 500)]
    [InlineData(4e9, 1e14, 500)]
    public void The_price_level_is_that_of_the_units_that_cover_the_demand(double ordinary, double dear, double demandMw) =>
        Assert.InRange(MeritOrder.Price(demandMw, price => (price > ordinary ? 1000 : 0) + (price > dear ? 1e7 : 0)), 0.95 * ordinary, 1.05 * ordinary);

    private static void AssertExact(OpfResult result)
    {
        Assert.Equal(OpfStatus.Optimal, result.Status);
        Assert.Equal(Optimum, result.Objective, 1e-7 * Optimum);
        Assert.All(result.Buses, bus => Assert.Equal(Price, bus.Price, 1e-5));
    }
}
