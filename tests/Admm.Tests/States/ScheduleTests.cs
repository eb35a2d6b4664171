using static TwoLevelAdmm.Admm.Tests.Runs;
using static TwoLevelAdmm.Admm.Tests.Studies;

namespace TwoLevelAdmm.Admm.Tests;

public class ScheduleTests
{
    private static readonly Network SlowCheapUnit = TwoLines.WithUnit(1, unit => unit with { RampMwPerHour = 30 });

    /// <summary>The cheap unit gives 100 MW at most. The store holds 40 MWh, and returns 80% of what it takes.</summary>
    private static readonly Network WithStore = TwoLines.WithUnit(1, unit => unit with { MaxMw = 100 }) with
    {
        Storage = [new(2) { CapacityMwh = 40, MaxChargeMw = 60, MaxDischargeMw = 60, ChargeEfficiency = 0.8 }],
    };

    private static readonly OpfStudy Morning = new() { Periods = Loads(0.7, 0.75, 0.85, 0.95, 1, 0.97), RampPercent = 10 };

    [Theory]
    [MemberData(nameof(Mixes), MemberType = typeof(Studies))]
    public void A_ramp_holds_the_cheap_unit_back_and_has_a_price(string mix)
    {
        var result = Solve(SlowCheapUnit, new() { Periods = [new() { LoadFactor = 0.4, Label = "night" }, new() { Hours = 2 }] }, mix);

        var (night, day) = (result.Periods[0], result.Periods[1]);
        Assert.Equal((OpfStatus.Optimal, "night", "2"), (result.Status, night.Label, day.Label));
        Assert.Equal(120, day.Generators[0].Mw, 1e-4);
        Assert.Equal(600 + (2 * 2700), result.Objective, 1e-3);
        Assert.Equal(40, day.Generators[0].RampUpMultiplier, 1e-4);
        Assert.Equal(50, day.Buses[1].Price, 1e-4);

        // One more MW at night lets the cheap unit replace one of the dear unit's for two hours.
        Assert.Equal(10 - (2 * 40), night.Buses[1].Price, 1e-3);
        Assert.Equal(night.Buses, result.Buses);
    }

    [Theory]
    [MemberData(nameof(Mixes), MemberType = typeof(Studies))]
    public void A_store_buys_cheap_and_sells_dear(string mix)
    {
        var result = Solve(WithStore, new() { Periods = Loads(0.2, 1) }, mix);

        var (first, second) = (result.Periods[0].Storage[0], result.Periods[1].Storage[0]);
        Assert.Equal(OpfStatus.Optimal, result.Status);
        Assert.Equal(800 + 1000 + 500, result.Objective, 1e-3);
        Assert.Equal(50, first.ChargeMw, 1e-4);
        Assert.Equal(40, second.DischargeMw, 1e-4);
        Assert.Equal(12.5, first.EnergyValue, 1e-4);
        Assert.Equal(50, second.EnergyValue, 1e-4);
    }

    [Fact]
    public void A_store_can_be_made_to_end_as_it_began()
    {
        var network = WithStore with { Storage = [WithStore.Storage[0] with { EnergyMwh = 30 }] };

        var result = Solve(network, new() { Periods = Loads(1, 0.2, 1), KeepEnergy = true });

        Assert.Equal([0, 40, 30], result.Periods.Select(period => Math.Round(period.Storage[0].EnergyMwh, 3)));
    }

    [Fact]
    public void With_nothing_between_them_periods_cost_what_they_cost_alone()
    {
        var periods = Loads(0.7, 0.9, 1);

        double alone = periods.Sum(period => OpfSolver.Solve(period.Apply(Sample), Central).Objective);

        Assert.Equal(alone, Solve(Sample, new() { Periods = periods }).Objective, 1e-7 * alone);
    }

    [Fact]
    public void Halving_each_period_of_a_flat_profile_changes_nothing()
    {
        var network = Sample with { Storage = [new(325) { EnergyMwh = 50, CapacityMwh = 100, MaxChargeMw = 20, MaxDischargeMw = 20, DischargeEfficiency = 0.9, ResistancePu = 0.01 }] };
        var whole = new OpfStudy { Periods = Loads(0.9, 0.9, 0.9), RampPercent = 5 };

        AssertSameOptimum(Solve(network, whole), Solve(network, whole with { Periods = [.. whole.Periods.Concat(whole.Periods).Select(period => period with { Hours = 0.5 })] }));
    }

    [Fact]
    public void A_unit_that_a_period_makes_unavailable_ramps_to_and_from_zero()
    {
        var result = Solve(SlowCheapUnit, new() { Periods = [new(), new() { MaxMw = new Dictionary<int, double> { [1] = 0 } }, new()] });

        Assert.Equal([30, 0, 30], result.Periods.Select(period => Math.Round(period.Generators[0].Mw, 3)));
    }

    [Fact]
    public void The_result_is_the_same_on_one_thread_and_two() => Assert.Equal(Bytes(Solve(Sample, Morning)), Bytes(Solve(Sample, Morning, options: new() { Threads = 2 })));

    [Fact]
    public void Rounds_alone_come_close()
    {
        var (exact, rounds) = (Solve(Sample, Morning), Solve(Sample, Morning, options: Regional with { Finish = false }));

        Assert.Equal((OpfStatus.Consensus, 0), (rounds.Status, rounds.Iterations.Finish));
        Assert.Equal(exact.Objective, rounds.Objective, 0.002 * exact.Objective);
    }

    [Theory]
    [InlineData("central")]
    [InlineData("default")]
    public void An_infeasible_schedule_names_the_period_and_the_ramps(string mix)
    {
        var study = new OpfStudy { Periods = [new() { LoadFactor = 0.2, Label = "06:00" }, new() { Label = "07:00", Hours = 0.5 }], RampPercent = 20 };

        var (hard, soft) = (Solve(TwoLines, study, mix), Solve(TwoLines, study with { SoftBalance = true }, mix));

        Assert.Equal((OpfStatus.Infeasible, OpfStatus.Optimal), (hard.Status, soft.Status));
        Assert.StartsWith("Period 07:00: Bus ", hard.Causes[0], StringComparison.Ordinal);
        Assert.Contains(hard.Causes, cause => cause.Contains("Generator row 1", StringComparison.Ordinal) && cause.Contains("reachable", StringComparison.Ordinal));
        Assert.Equal(80, soft.Periods[1].ImbalanceMw, 1e-3);
    }

    [Fact]
    public void An_output_that_falls_faster_than_its_ramp_is_proved_infeasible()
    {
        var network = SlowCheapUnit.WithUnit(1, unit => unit with { MinMw = 100 });

        var result = Solve(network, new() { Periods = [new(), new() { MaxMw = new Dictionary<int, double> { [1] = 20 } }], SoftBalance = true });

        Assert.Equal(OpfStatus.Infeasible, result.Status);
        Assert.StartsWith("In period 2, generator row 1 must give 20 to 20 MW, but its ramp of 30 MW", Assert.Single(result.Causes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_rolling_horizon_reaches_the_same_optimum_in_fewer_steps()
    {
        Period[] later = [.. Morning.Periods.Skip(1), new() { LoadFactor = 0.95 }];
        var solver = new OpfSolver(Regional with { Study = Morning });
        var first = solver.Next(Sample);

        var (kept, started, cold) = (solver.NextSchedule(Sample, later), Solve(Sample, Morning with { Periods = later }, options: Regional with { Start = first }), Solve(Sample, Morning with { Periods = later }));

        AssertSameOptimum(cold, kept);
        Assert.Equal(Bytes(kept), Bytes(started));
        Assert.InRange(kept.Iterations.Finish, 1, cold.Iterations.Finish * 3 / 4);
    }

    [Fact]
    public void A_period_that_does_not_fit_is_refused_by_number()
    {
        Assert.Contains("period 2: its hours", Assert.Throws<InputException>(() => Solve(TwoLines, new() { Periods = [new(), new() { Hours = 0 }] })).Message);
        Assert.Contains("there is no bus 7", Assert.Throws<InputException>(() => Solve(TwoLines, new() { Periods = [new() { LoadMw = new Dictionary<int, double> { [7] = 1 } }] })).Message);
    }
}
