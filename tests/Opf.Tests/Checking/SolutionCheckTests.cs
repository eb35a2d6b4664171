namespace TwoLevelAdmm.Opf.Tests.Checking;

/// <summary>
/// Two buses at 1 per unit, 30° apart, joined by a reactance of 0.5: the line carries 100·sin 30°/0.5 = 100 MW, and
/// takes 100·(1 − cos 30°)/0.5 MVAr at each end.
/// </summary>
public class SolutionCheckTests
{
    private const double Rounding = 1e-10;
    private static readonly double EndMvar = 200 - (100 * Math.Sqrt(3));

    private static readonly Bus Source = new(7);
    private static readonly Bus Sink = new(3) { LoadMw = 100, LoadMvar = -EndMvar };
    private static readonly Generator Unit = new(7) { Cost = CostCurve.Polynomial(0.01, 20, 5) };
    private static readonly Branch Line = new(7, 3) { ReactancePu = 0.5 };
    private static readonly Network Pair = new() { Name = "pair", Buses = [Source, Sink], Generators = [Unit], Branches = [Line] };

    private static readonly BusResult SolvedSource = new() { Id = 7, VoltagePu = 1, AngleDeg = 30 };
    private static readonly BusResult SolvedSink = new() { Id = 3, VoltagePu = 1 };
    private static readonly GeneratorResult Output = new() { Row = 1, Bus = 7, Mw = 100, Mvar = EndMvar };
    private static readonly OpfResult Solved = new() { Buses = [SolvedSink, SolvedSource], Generators = [Output] };

    private static readonly DcLine Link = new(7, 3) { MaxMw = 50, LossMw = 1, LossFactor = 0.1, MaxFromMvar = 2, MinToMvar = -3 };
    private static readonly DcLineResult LinkFlow = new() { Row = 1, From = 7, To = 3, FromMw = 20, ToMw = 17, FromMvar = 2, ToMvar = -3 };
    private static readonly Network Linked = Pair with { Buses = [Source, Sink with { LoadMw = 117, LoadMvar = -EndMvar - 3 }], DcLines = [Link] };
    private static readonly OpfResult SolvedLinked = Solved with { Generators = [Output with { Mw = 120, Mvar = EndMvar - 2 }], DcLines = [LinkFlow] };

    [Fact]
    public void An_exact_solution_passes() => AssertExact(Pair, Solved);

    [Theory]
    [InlineData(2, 0)]
    [InlineData(0, -2)]
    public void Active_and_reactive_mismatch_both_count(double extraMw, double extraMvar)
    {
        var result = Solved with { Generators = [Output with { Mw = 100 + extraMw, Mvar = EndMvar + extraMvar }] };
        Assert.Equal(2, SolutionCheck.Measure(Pair, result).BalanceMw, Rounding);
    }

    [Fact]
    public void The_tap_and_the_shift_sit_at_the_from_end() => AssertExact(
        Pair with { Branches = [Line with { TapRatio = 1.05, ShiftDeg = 150 }] },
        Solved with { Buses = [SolvedSource with { VoltagePu = 1.05, AngleDeg = 180 }, SolvedSink] });

    [Fact]
    public void Half_the_charging_is_injected_at_each_end() => AssertExact(
        Pair with { Buses = [Source with { LoadMvar = 10 }, Sink with { LoadMvar = 10 - EndMvar }], Branches = [Line with { ChargingPu = 0.2 }] },
        Solved);

    [Fact]
    public void Resistance_loses_power_and_shunts_scale_with_the_square_of_voltage()
    {
        // 0.1 per unit across a resistance of 0.1 drives a current of 1: 110 MW in and 100 MW out.
        var network = Pair with
        {
            Buses = [Source with { ShuntMw = 100, ShuntMvar = 200 }, Sink with { LoadMvar = 0 }],
            Branches = [new Branch(7, 3) { ResistancePu = 0.1 }],
        };
        var result = new OpfResult
        {
            Buses = [SolvedSource with { VoltagePu = 1.1, AngleDeg = 0 }, SolvedSink],
            Generators = [Output with { Mw = 110 + 121, Mvar = -242 }],
            Minimized = OpfObjective.Losses,
        };
        AssertExact(network, result);
        Assert.Equal(131, SolutionCheck.Objective(new(network, result)), Rounding);
    }

    [Fact]
    public void Each_limit_is_measured_in_its_own_unit()
    {
        var network = Pair with
        {
            Buses = [Source with { MaxVoltagePu = 0.99 }, Sink with { MinVoltagePu = 1.02 }],
            Generators = [Unit with { MaxMw = 96 }],
            Branches = [Line with { RatingMva = 90, MaxAngleDeg = 25 }],
        };
        var violation = SolutionCheck.Measure(network, Solved);
        Assert.Equal(0.02, violation.VoltagePu, Rounding);
        Assert.Equal(4, violation.GenerationMw, Rounding);
        Assert.Equal(double.Hypot(100, EndMvar) - 90, violation.FlowMva, Rounding);
        Assert.Equal(5, violation.AngleDeg, Rounding);
    }

    [Theory]
    [InlineData(7, 3)]
    [InlineData(3, 7)]
    public void A_rating_holds_at_both_ends(int from, int to)
    {
        var network = Pair with { Branches = [new Branch(from, to) { ResistancePu = 0.1, RatingMva = 105 }] };
        var result = Solved with { Buses = [SolvedSource with { VoltagePu = 1.1, AngleDeg = 0 }, SolvedSink] };
        Assert.Equal(5, SolutionCheck.Measure(network, result).FlowMva, Rounding);
    }

    [Fact]
    public void A_whole_turn_breaks_no_angle_limit() => AssertExact(
        Pair with { Branches = [Line with { MinAngleDeg = -31, MaxAngleDeg = 31 }] },
        Solved with { Buses = [SolvedSource with { AngleDeg = -170 }, SolvedSink with { AngleDeg = 160 }] });

    [Theory]
    [InlineData(-40, 40, 0, 0, 20)]
    [InlineData(20, 90, 40, 90, 30)]
    public void A_capability_curve_bounds_reactive_output(double firstMin, double firstMax, double secondMin, double secondMax, double limitMvar)
    {
        var network = Pair with { Generators = [Unit with { Capability = new(0, firstMin, firstMax, 200, secondMin, secondMax) }] };
        Assert.Equal(Math.Abs(EndMvar - limitMvar), SolutionCheck.Measure(network, Solved).GenerationMw, Rounding);
    }

    [Theory]
    [InlineData(-5, 0)]
    [InlineData(-2, 3)]
    public void A_dispatchable_load_keeps_its_power_factor(double mvar, double excess)
    {
        var network = Pair with { Generators = [Unit, new Generator(3) { MinMw = -20, MaxMw = 0, MinMvar = -10, MaxMvar = 0 }] };
        var result = Solved with { Generators = [Output, new() { Row = 2, Bus = 3, Mw = -10, Mvar = mvar }] };
        Assert.Equal(excess, SolutionCheck.Measure(network, result).GenerationMw, Rounding);
    }

    [Fact]
    public void A_dc_line_delivers_what_it_draws_less_its_losses()
    {
        AssertExact(Linked, SolvedLinked);
        Assert.Equal(3, SolutionCheck.Measure(Linked, SolvedLinked with { DcLines = [LinkFlow with { ToMw = 20 }] }).GenerationMw, Rounding);
    }

    [Fact]
    public void A_dc_line_keeps_its_limits()
    {
        DcLine[] tighter = [Link with { MaxMw = 19 }, Link with { MaxFromMvar = 1 }, Link with { MinToMvar = -2 }];
        Assert.All(tighter, link => Assert.Equal(1, SolutionCheck.Measure(Linked with { DcLines = [link] }, SolvedLinked).GenerationMw, Rounding));
    }

    [Fact]
    public void Cost_includes_reactive_output_and_dc_lines()
    {
        var network = Linked with
        {
            Generators = [Unit with { ReactiveCost = CostCurve.Polynomial(2, 0) }],
            DcLines = [Link with { Cost = CostCurve.PiecewiseLinear((0, 0), (10, 10), (50, 130)) }],
        };
        Assert.Equal(144 + 2400 + 5 + (2 * (EndMvar - 2)) + 40, SolutionCheck.Objective(new(network, SolvedLinked)), Rounding);
    }

    [Fact]
    public void Stopped_equipment_and_whatever_hangs_on_a_stopped_bus_are_left_out()
    {
        var network = Pair with
        {
            Buses = [Source, Sink, new Bus(9) { InService = false, LoadMw = 40 }],
            Generators = [Unit with { InService = false }, Unit with { Bus = 9 }, Unit],
            Branches = [Line, Line with { InService = false }, Line with { To = 9 }],
            DcLines = [Link with { InService = false }, Link with { To = 9 }],
        };
        var result = Solved with { Generators = [Output with { Row = 3 }] };
        AssertExact(network, result);
        Assert.Equal(2105, SolutionCheck.Objective(new(network, result)), Rounding);
        Assert.Equal(0, SolutionCheck.Objective(new(network, result with { Minimized = OpfObjective.Losses })), Rounding);
    }

    [Fact]
    public void A_value_that_is_no_number_is_an_infinite_violation()
    {
        var result = Solved with
        {
            Buses = [SolvedSource with { VoltagePu = double.NaN, AngleDeg = double.NaN }, SolvedSink],
            Generators = [Output with { Mvar = double.NaN }],
        };
        var found = SolutionCheck.Measure(Pair, result);
        Assert.All([found.BalanceMw, found.VoltagePu, found.GenerationMw, found.FlowMva, found.AngleDeg], size => Assert.Equal(double.PositiveInfinity, size));
    }

    [Fact]
    public void A_result_of_another_network_is_refused_by_name()
    {
        AssertRefused(Pair, Solved with { Buses = [SolvedSource] }, "no bus 3");
        AssertRefused(Pair, Solved with { Buses = [SolvedSource, SolvedSink, SolvedSink] }, "bus 3 twice");
        AssertRefused(Pair, Solved with { Generators = [] }, "no generator row 1");
        AssertRefused(Pair, Solved with { Generators = [Output with { Bus = 3 }] }, "generator row 1 at bus 3, not at bus 7");
        AssertRefused(Linked, Solved, "no DC line row 1");
    }

    [Theory]
    [InlineData(0.9, true)]
    [InlineData(1.1, false)]
    [InlineData(double.NaN, false)]
    public void The_tolerance_is_in_per_unit_and_radians(double share, bool passes)
    {
        double pu = share * 1e-6;
        Violation[] each =
        [
            new() { BalanceMw = 50 * pu }, new() { VoltagePu = pu }, new() { GenerationMw = 50 * pu },
            new() { FlowMva = 50 * pu }, new() { AngleDeg = pu * 180 / Math.PI },
        ];
        Assert.All(each, violation => Assert.Equal(passes, SolutionCheck.Passes(violation, baseMva: 50)));
    }

    private static void AssertExact(Network network, OpfResult result)
    {
        var violation = SolutionCheck.Measure(network, result);
        Assert.True(SolutionCheck.Passes(violation, network.BaseMva, 1e-12), violation.ToString());
    }

    private static void AssertRefused(Network network, OpfResult result, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => SolutionCheck.Measure(network, result)).Message, StringComparison.Ordinal);
}
