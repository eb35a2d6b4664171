using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>Stores in one period.</summary>
public class StorageTests
{
    private static readonly Store Battery = new(2) { EnergyMwh = 30, CapacityMwh = 80, MaxChargeMw = 25, MaxDischargeMw = 20, ChargeEfficiency = 0.9, DischargeEfficiency = 0.8 };
    private static readonly Store Lossy = Battery with { Bus = 50, RatingMva = 15, MinMvar = -6, MaxMvar = 6, ResistancePu = 0.1, ReactancePu = 0.2, LossMw = 0.3, LossMvar = 0.1 };

    /// <summary>Power costs 50 everywhere.</summary>
    private static readonly Network Town = new()
    {
        Buses = [new(1) { IsReference = true }, new(2) { Area = 2, LoadMw = 70 }],
        Generators = [new(1) { MaxMw = 200, Cost = CostCurve.Polynomial(50, 0) }],
        Branches = [new(1, 2) { ReactancePu = 0.05 }],
        Storage = [Battery with { InService = false }, Battery],
    };

    public static TheoryData<bool> Methods => [true, false];

    [Theory]
    [InlineData(true, 1, 20, 5, 0)]
    [InlineData(false, 1, 20, 5, 0)]
    [InlineData(true, 4, 6, 0, 40)]
    [InlineData(false, 4, 6, 0, 40)]
    public void A_store_gives_what_its_power_or_its_energy_allows(bool central, double hours, double mw, double leftMwh, double value)
    {
        var result = OpfSolver.Solve(Town with { PeriodHours = hours }, Of(central) with { Bound = true });

        var store = Assert.Single(result.Storage);
        Assert.Equal((OpfStatus.Optimal, 2, 2), (result.Status, store.Row, store.Bus));
        Assert.Equal([mw, mw, 0, leftMwh, value], new[] { store.Mw, store.DischargeMw, store.ChargeMw, store.EnergyMwh, store.EnergyValue }.Select(figure => Math.Round(figure, 3) + 0));
        Assert.Equal(50 * (70 - mw), result.LowerBound ?? double.NaN, 0.1);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_store_is_a_unit_at_a_free_bus_behind_its_impedance(bool central)
    {
        var network = TestNetworks.Everything;
        var standIn = network with
        {
            Buses = [.. network.Buses, new(99) { LoadMw = 0.3, LoadMvar = 0.1, MinVoltagePu = 0.5, MaxVoltagePu = 1.5 }],
            Generators = [.. network.Generators, new(99) { MaxMw = 20, MinMvar = -6, MaxMvar = 6, Cost = CostCurve.Polynomial(0) }],
            Branches = [.. network.Branches, new(99, 50) { ResistancePu = 0.1, ReactancePu = 0.2 }],
        };

        var result = OpfSolver.Solve(network with { Storage = [Lossy with { RatingMva = double.PositiveInfinity }] }, Of(central) with { Bound = true });

        AssertSameOptimum(OpfSolver.Solve(standIn, Central), result);
        Assert.InRange(result.LowerBound ?? double.NaN, 0.9 * result.Objective, result.Objective);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_rating_holds_at_the_bus_and_a_series_starts_warm(bool central)
    {
        var (network, solver) = (TestNetworks.Everything with { Storage = [Lossy] }, new OpfSolver(Of(central)));
        var (cold, warm) = (solver.Next(network), solver.Next(network));

        Assert.Equal(15, double.Hypot(cold.Storage[0].Mw, cold.Storage[0].Mvar), 1e-4);
        AssertSameOptimum(cold, warm);
        Assert.Equal(0, warm.Iterations.Inner);
        Assert.True(warm.Iterations.Finish < OpfSolver.Solve(network, Central).Iterations.Finish);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_store_that_must_keep_its_energy_stays_idle(bool central)
    {
        var result = OpfSolver.Solve(Town, Of(central) with { Study = new() { KeepEnergy = true } });

        Assert.Equal((OpfStatus.Optimal, 30, 3500), (result.Status, Math.Round(result.Storage[0].EnergyMwh, 6), Math.Round(result.Objective, 2)));
    }

    [Fact]
    public void Wasting_energy_at_a_negative_price_is_reported()
    {
        var paid = Town.WithUnit(1, unit => unit with { Cost = CostCurve.Polynomial(-10, 0) });

        Assert.StartsWith("Store row 1 (at bus 2) charges 25 MW and discharges 18 MW at once", Assert.Single(OpfSolver.Solve(paid with { Storage = [Battery with { EnergyMwh = 80 }] }, Central).Warnings));
        Assert.Empty(OpfSolver.Solve(paid with { Storage = [Battery with { EnergyMwh = 80, ChargeEfficiency = 1, DischargeEfficiency = 1 }] }, Central).Warnings);
    }

    [Fact]
    public void What_a_store_gives_is_no_negative_loss() =>
        Assert.Equal(0.3, OpfSolver.Solve(Town with { Storage = [Battery with { LossMw = 0.3 }] }, Central with { Objective = OpfObjective.Losses }).Objective, 1e-5);

    [Fact]
    public void Infeasibility_counts_a_store_by_its_power_and_then_by_its_energy()
    {
        Assert.Equal("The load is 70.0 MW, but generation and storage can give only 60.0 MW.", Assert.Single(CausesWith(40, hours: 1)));
        Assert.Contains("Store row 2 (at bus 2) is held at its minimum of 0.0 MWh; relaxing that would help too.", CausesWith(55, hours: 4));

        static IReadOnlyList<string> CausesWith(double maxMw, double hours) => OpfSolver.Solve(Town.WithUnit(1, unit => unit with { MaxMw = maxMw }) with { PeriodHours = hours }, Central).Causes;
    }
}
