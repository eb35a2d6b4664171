namespace TwoLevelAdmm.Opf.Tests;

public class DeviceTests
{
    private static readonly Branch Breaker = new(20, 30) { ResistancePu = 2e-6, ReactancePu = 3e-6, ChargingPu = 0.1, ConductancePu = 0.02, RatingMva = 40 };

    private static readonly Grid Equipped = Grid.Of(TestNetworks.Everything with
    {
        Branches =
        [
            .. TestNetworks.Everything.Branches,
            Breaker, Breaker with { ReactancePu = 1e-6 }, Breaker with { From = 10, TapRatio = 1.03, ShiftDeg = 2 }, new(70, 80), new(80, 70),
            new(50, 50) { ResistancePu = 0.3, ReactancePu = 1, TapRatio = 1.1, ShiftDeg = 5, RatingMva = 30 },
        ],
        Storage = [new(50) { CapacityMwh = 9, MaxChargeMw = 3, MaxDischargeMw = 4, ChargeEfficiency = 0.9, RatingMva = 5, ResistancePu = 0.1, ReactancePu = 0.3 }, new(20)],
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Derivatives_of_stores_couplers_loops_and_imbalance_match_differences(bool rectangular)
    {
        var model = new AcModel(Equipped, rectangular ? Coordinates.Rectangular : Coordinates.Polar, new(OpfObjective.Cost) { ImbalancePrice = 3 });

        FiniteDifferences.AssertDerivatives(model, model);
    }

    [Fact]
    public void With_free_outputs_only_imbalance_costs()
    {
        var model = new AcModel(Equipped, Coordinates.Polar, new(OpfObjective.Cost) { FreeOutputs = true, ImbalancePrice = 3 });

        Assert.Equal(4 * Equipped.Buses.Length * 3 * Equipped.BaseMva, model.Injections.Cost([.. Enumerable.Repeat(1.0, model.VariableCount)]));
    }

    [Fact]
    public void Every_list_of_equipment_in_a_state_has_its_kind() => Assert.Equal(
        typeof(StateResult).GetProperties().Count(property => property.PropertyType.IsGenericType && property.Name is not (nameof(StateResult.Buses) or nameof(StateResult.Causes))),
        Device.Listed.Length);
}
