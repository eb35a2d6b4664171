using System.Globalization;
using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

public class PriceTests
{
    private static readonly Network Everything = TestNetworks.Everything;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Prices_are_the_cost_of_more_load(bool central)
    {
        foreach (var solved in OpfSolver.Solve(Everything, Of(central)).Buses)
        {
            Assert.Equal(Slope(by => Everything.WithBus(solved.Id, bus => bus with { LoadMw = bus.LoadMw + by })), solved.Price, 0.01);
            Assert.Equal(Slope(by => Everything.WithBus(solved.Id, bus => bus with { LoadMvar = bus.LoadMvar + by })), solved.ReactivePrice, 0.01);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Multipliers_are_the_saving_from_a_looser_limit(bool central)
    {
        var result = OpfSolver.Solve(Everything, Of(central));
        var (rated, bent, fixedBus) = (result.Branches[3], result.Branches[4], result.Buses[3]);

        AssertSaving(rated.FromRatingMultiplier + rated.ToRatingMultiplier, by => Everything.WithBranch(4, branch => branch with { RatingMva = branch.RatingMva + by }));
        AssertSaving(bent.MinAngleMultiplier, by => Everything.WithBranch(5, branch => branch with { MinAngleDeg = branch.MinAngleDeg - by }));
        AssertSaving(result.DcLines[0].MaxMwMultiplier, by => Everything with { DcLines = [Everything.DcLines[0] with { MaxMw = 20 + by }, Everything.DcLines[1]] });
        AssertSaving(result.Generators[4].MaxMwMultiplier, by => Everything.WithUnit(6, unit => unit with { MinMw = 10 + by, MaxMw = 10 + by }));
        AssertSaving(
            (fixedBus.MaxVoltageMultiplier - fixedBus.MinVoltageMultiplier) / 100,
            by => Everything.WithBus(40, bus => bus with { MinVoltagePu = 1.03 + (by / 100), MaxVoltagePu = 1.03 + (by / 100) }));
        var highest = result.Buses.Where(bus => bus.Id != 40).MaxBy(bus => bus.MaxVoltageMultiplier)!;
        AssertSaving(highest.MaxVoltageMultiplier / 100, by => Everything.WithBus(highest.Id, bus => bus with { MaxVoltagePu = 1.1 + (by / 100) }));
    }

    [CaseTheory]
    [InlineData("case9Q")]
    [InlineData("case30")]
    [InlineData("case30pwl")]
    [InlineData("case118")]
    [InlineData("case300")]
    public void Prices_agree_with_MATPOWER(string name)
    {
        var network = CaseFile.Load(PublicCases.Case(name));
        var expected = File.ReadLines(PublicCases.PathOf("prices", name + ".csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToDictionary(row => (int)row[0]);

        Assert.All(OpfSolver.Solve(network, Regional).Buses.Concat(OpfSolver.Solve(network, Central).Buses), bus =>
        {
            Assert.Equal(expected[bus.Id][1], bus.Price, 0.01);
            Assert.Equal(expected[bus.Id][2], bus.ReactivePrice, 0.01);
        });
    }

    private static double Slope(Func<double, Network> changed) => (OpfSolver.Solve(changed(0.01), Central).Objective - OpfSolver.Solve(changed(-0.01), Central).Objective) / 0.02;

    private static void AssertSaving(double multiplier, Func<double, Network> loosened)
    {
        Assert.True(Math.Abs(multiplier) > 0.05, $"The limit should bind, but its multiplier is {multiplier}.");
        Assert.Equal(-Slope(loosened), multiplier, 0.01);
    }
}
