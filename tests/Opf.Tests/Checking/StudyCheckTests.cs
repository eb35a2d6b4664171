namespace TwoLevelAdmm.Opf.Tests.Checking;

/// <summary>
/// Three buses in a row, all at 1 per unit and one angle, so that no line carries anything and each bus's balance is
/// what stands on it. Buses 1 and 3 have a unit and a load each.
/// </summary>
public class StudyCheckTests
{
    private const double Rounding = 1e-10;

    private static readonly Network Row = new()
    {
        Name = "row",
        Buses = [new(1) { LoadMw = 50 }, new(2), new(3) { LoadMw = 20 }],
        Generators = [new(1) { MaxMw = 100, Cost = CostCurve.Polynomial(10, 0) }, new(3) { MaxMw = 40, Cost = CostCurve.Polynomial(30, 0) }],
        Branches = [new(1, 2) { ReactancePu = 0.1 }, new(2, 3) { ReactancePu = 0.1 }],
    };

    private static readonly OpfResult Base = new()
    {
        Buses = [Flat(1), Flat(2), Flat(3)],
        Generators = [new() { Row = 1, Bus = 1, Mw = 50 }, new() { Row = 2, Bus = 3, Mw = 20 }],
    };

    private static readonly Contingency SecondUnit = new("unit") { Generators = [2] };
    private static readonly ContingencyResult WithoutSecondUnit = new() { Name = "unit", Verified = true, Buses = [Flat(1), Flat(2), Flat(3, shortMw: 20)], Generators = [Base.Generators[0]] };
    private static readonly Store Battery = new(1) { EnergyMwh = 10, CapacityMwh = 30, MaxChargeMw = 10, MaxDischargeMw = 10, ChargeEfficiency = 0.9, DischargeEfficiency = 0.5 };

    [Fact]
    public void Priced_imbalance_is_no_violation_but_must_be_stated()
    {
        var study = new OpfStudy { SoftBalance = true, ImbalancePrice = 100 };
        var loaded = Row with { Buses = [Row.Buses[0], new(2) { LoadMw = 4, LoadMvar = -3 }, Row.Buses[2]] };
        var stated = Base with { Buses = [Flat(1), Flat(2, shortMw: 4) with { ShortMvar = -3 }, Flat(3)] };
        var result = StudyCheck.Complete(loaded, study, stated);
        Assert.Equal((1100, 7, 1800, 100), (result.Cost, result.ImbalanceMw, result.Objective, result.ImbalancePrice));
        Assert.True(SolutionCheck.IsFeasible(loaded, stated, study));
        Assert.Equal(4, SolutionCheck.Measure(loaded, Base, study).BalanceMw);
        Assert.Equal(4, SolutionCheck.Measure(loaded, stated, new()).BalanceMw);
    }

    [Fact]
    public void A_listed_contingency_is_recomputed_and_an_unlisted_one_taken_at_its_word()
    {
        var study = new OpfStudy { Contingencies = [SecondUnit, new("line") { Branches = [1] }] };
        var result = StudyCheck.Complete(Row, study, Base with { Contingencies = [WithoutSecondUnit, new() { Name = "line", Verified = true, ImbalanceMw = 1 }] });
        Assert.Equal([20, 1], result.Contingencies.Select(state => state.ImbalanceMw));
        Assert.Equal((1100 + (2000 * 21), false), (result.Objective, result.Secure));
        Assert.Equal(new(), result.Violation);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_dispatch_is_secure_only_if_every_contingency_is_verified(bool isVerified) =>
        Assert.Equal(isVerified, StudyCheck.Complete(Row, new() { Contingencies = [SecondUnit] }, Base with { Contingencies = [new() { Name = "unit", Verified = isVerified }] }).Secure);

    [Theory]
    [InlineData(null, 5)]
    [InlineData(12.0, 3)]
    [InlineData(15.0, 0)]
    public void A_unit_stays_within_its_redispatch_window(double? percent, double excessMw)
    {
        var moved = WithoutSecondUnit with { Buses = [Flat(1, shortMw: -15), Flat(2), Flat(3, shortMw: 20)], Generators = [Base.Generators[0] with { Mw = 65 }] };
        var finding = new StudyCheck(Row, new() { RedispatchPercent = percent }).After(SecondUnit, Base, moved);
        Assert.Equal(excessMw, finding.Violation.GenerationMw, Rounding);
        Assert.Equal(35, finding.ImbalanceMw);
    }

    [Theory]
    [InlineData(new[] { 1 }, new[] { 2, 3, 4 }, 50)]
    [InlineData(new[] { 2 }, new[] { 1, 2, 4 }, 20)]
    [InlineData(new[] { 1, 2 }, new[] { 1, 4 }, 20)]
    public void The_largest_piece_of_each_island_stays(int[] lostRows, int[] keptBuses, double lostLoadMw)
    {
        var (left, lost) = new OutageSurvey(Row with { Buses = [.. Row.Buses, new(4) { LoadMw = 7 }] }).After(new("cut") { Branches = lostRows });
        Assert.Equal(keptBuses, left.Buses.Where(bus => bus.InService).Select(bus => bus.Id));
        Assert.Equal(lostLoadMw, lost);
    }

    [Theory]
    [InlineData(null, 4)]
    [InlineData(9.0, 1)]
    public void The_emergency_rating_holds_after_a_contingency(double? emergencyMva, double excessMva)
    {
        // The charging draws 10 MVAr through each end.
        var network = Row with { Branches = [Row.Branches[0] with { ChargingPu = 0.2, RatingMva = 6, EmergencyRatingMva = emergencyMva }, Row.Branches[1]] };
        Assert.Equal(excessMva, new StudyCheck(network, new()).After(SecondUnit, Base, WithoutSecondUnit).Violation.FlowMva, Rounding);
    }

    [Fact]
    public void A_result_of_another_study_is_refused()
    {
        string Refusal(OpfStudy study, OpfResult result) => Assert.Throws<InputException>(() => SolutionCheck.Measure(Row, result, study)).Message;
        var study = new OpfStudy { Contingencies = [SecondUnit] };
        Assert.Contains("no contingency 'unit'", Refusal(study, Base), StringComparison.Ordinal);
        Assert.Contains("'unit', which the list lacks", Refusal(new(), Base with { Contingencies = [WithoutSecondUnit] }), StringComparison.Ordinal);
        Assert.Contains("no bus 2 after 'unit'", Refusal(study, Base with { Contingencies = [WithoutSecondUnit with { Buses = [Flat(1)] }] }), StringComparison.Ordinal);
        Assert.Contains("0 periods, and the profile 1", Refusal(new() { Periods = [new()] }, Base), StringComparison.Ordinal);
    }

    [Fact]
    public void Periods_are_weighted_by_their_hours_and_tied_by_ramps()
    {
        var study = new OpfStudy { Periods = [new(), new() { Hours = 2, LoadFactor = 1.5, Label = "peak" }], RampPercent = 10 };
        var worst = new WorstExcesses();
        var result = new StudyCheck(Row, study).Recompute(Schedule(Hour(50, 20), Hour(75, 30)), worst);
        Assert.Equal([(1100, 70), (1650, 105)], result.Periods.Select(period => (period.Cost, period.LoadMw)));
        Assert.Equal(1100 + (2 * 1650), result.Objective);
        Assert.Equal(new Excess(5, "generator row", 1) { Where = "in period peak" }, worst.MovementMw);
        Assert.Equal(5, result.Violation.GenerationMw);
    }

    [Theory]
    [InlineData(4, 11, false, 0)]
    [InlineData(4, 11, true, 1)]
    [InlineData(4, 13, false, 2)]
    [InlineData(10, -1, false, 1)]
    public void Energy_is_carried_from_period_to_period(double dischargeMw, double statedMwh, bool keepsEnergy, double excess)
    {
        var schedule = Schedule(
            Hour(60, 20, new() { ChargeMw = 10, Mw = -10, EnergyMwh = 19 }),
            Hour(50 - dischargeMw, 20, new() { DischargeMw = dischargeMw, Mw = dischargeMw, EnergyMwh = statedMwh }));
        var violation = SolutionCheck.Measure(Row with { Storage = [Battery] }, schedule, new() { Periods = [new(), new()], KeepEnergy = keepsEnergy });
        Assert.Equal(excess, violation.GenerationMw, Rounding);
        Assert.Equal(0, violation.BalanceMw, Rounding);
    }

    [Fact]
    public void A_store_pays_its_losses_and_keeps_its_limits()
    {
        // 3 MW and 4 MVAr are a current of 0.05 per unit, which takes 0.25 MW and 0.5 MVAr in the impedance.
        var lossy = Battery with { ResistancePu = 1, ReactancePu = 2, LossMw = 0.75, LossMvar = 0.5, MaxMvar = 5, RatingMva = 5 };
        var use = new StoreResult { Row = 1, Bus = 1, DischargeMw = 4, Mw = 3, Mvar = 4, EnergyMwh = 2 };
        double Excess(Store store) => SolutionCheck.Measure(Row with { Storage = [store] }, Base with { Storage = [use] }).GenerationMw;
        Assert.Equal(0, Excess(lossy), Rounding);
        Assert.All(
            [lossy with { LossMw = 1.25 }, lossy with { MaxMvar = 4.5 }, lossy with { RatingMva = 4.5 }, lossy with { MaxDischargeMw = 3.5 }, lossy with { CapacityMwh = 1.5 }],
            store => Assert.Equal(0.5, Excess(store), Rounding));
    }

    private static BusResult Flat(int id, double shortMw = 0) => new() { Id = id, VoltagePu = 1, ShortMw = shortMw };

    private static PeriodResult Hour(double firstMw, double secondMw, StoreResult? use = null) => new()
    {
        Buses = Base.Buses,
        Generators = [Base.Generators[0] with { Mw = firstMw }, Base.Generators[1] with { Mw = secondMw }],
        Storage = use is null ? [] : [use with { Row = 1, Bus = 1 }],
    };

    private static OpfResult Schedule(params PeriodResult[] periods) => Base with { Generators = periods[0].Generators, Storage = periods[0].Storage, Periods = periods };
}
