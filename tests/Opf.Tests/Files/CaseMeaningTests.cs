using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class CaseMeaningTests
{
    private const double None = double.PositiveInfinity;
    private const string DcLines = "mpc.dcline = [1 30 1 0 0 0 0 1 1 2 25 -3 4 -5 6 0.5 0.02; 1 2 0 0 0 0 0 1 1 9 1 0 0 0 0 0 0];";

    [Fact]
    public void Each_column_reaches_its_property()
    {
        var network = Read(With("mpc.bus(3, [GS VA]) = [2 -7]; mpc.branch(1, [TAP SHIFT]) = [0.98 150];"));
        Assert.Equal(
            new Bus(30) { Name = "Süd €", AngleDeg = -7, Area = 2, LoadMw = 60, LoadMvar = 20, ShuntMw = 2, ShuntMvar = 5, MinVoltagePu = 0.95, MaxVoltagePu = 1.05 },
            network.Buses[2]);
        Assert.Equal(new Generator(30) { MinMw = 10, MaxMw = 50, MinMvar = -30, MaxMvar = 30 }, network.Generators[1] with { Cost = null });
        Assert.Equal(
            new Branch(1, 2) { ResistancePu = 0.01, ReactancePu = 0.1, ChargingPu = 0.02, TapRatio = 0.98, ShiftDeg = 150, RatingMva = 90, MinAngleDeg = -30, MaxAngleDeg = 30 },
            network.Branches[0]);
        Assert.Equal("O'Hare", network.Buses[1].Name);
    }

    [Fact]
    public void Bus_numbers_are_only_labels()
    {
        var network = Read(With("mpc.bus(1, BUS_I) = 9000001; mpc.gen(1, GEN_BUS) = 9000001; mpc.branch(1, F_BUS) = 9000001;"));
        Assert.Equal([9000001, 2, 30], network.Buses.Select(bus => bus.Id));
    }

    [Fact]
    public void An_isolated_bus_takes_what_is_attached_out_of_validation()
    {
        var network = Read(With("mpc.bus(3, [BUS_TYPE VMAX]) = [4 0]; mpc.gen(2, PMIN) = 99; mpc.branch(2, [BR_R BR_X]) = 0; mpc.gencost(2, MODEL) = 7;"));
        Assert.Equal([true, true, false], network.Buses.Select(bus => bus.InService));
        Assert.Equal((2, 2), (network.Generators.Count, network.Branches.Count));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-1")]
    public void Stopped_equipment_keeps_its_row_and_is_not_validated(string status)
    {
        var network = Read(With($"mpc.gen(1, [GEN_STATUS PMIN]) = [{status} 999]; mpc.gencost(1, NCOST) = 50; mpc.branch(1, [BR_STATUS T_BUS]) = [{status} 77];"));
        Assert.Equal([false, true], network.Generators.Select(unit => unit.InService));
        Assert.Equal([false, true], network.Branches.Select(branch => branch.InService));
        Assert.Equal([35, 0], network.Generators[1].Cost!.Coefficients);
    }

    [Theory]
    [InlineData("mpc.branch(2, :) = []; mpc.bus(3, BUS_TYPE) = REF;", new[] { 1, 30 })]
    [InlineData("mpc.bus(:, BUS_TYPE) = [PV; REF; PQ];", new[] { 2 })]
    [InlineData("mpc.bus(:, BUS_TYPE) = PQ;", new int[0])]
    public void Islands_and_reference_buses_are_left_as_given(string change, int[] references) =>
        Assert.Equal(references, Read(With(change)).Buses.Where(bus => bus.IsReference).Select(bus => bus.Id));

    [Theory]
    [InlineData("mpc.bus(:, [BASE_KV VM]) = 0; mpc.gen(:, [MBASE VG]) = 0;")]
    [InlineData("mpc.gen(:, 18) = 0;")]
    [InlineData("mpc.gen(:, 21) = 0;")]
    [InlineData("mpc.gen(:, 22:25) = 3; mpc.bus(:, 14:17) = 3; mpc.branch(:, 14:21) = 3;")]
    [InlineData("mpc.A = []; mpc.storage = []; mpc.dcline = []; mpc.areas = [1 1];")]
    public void Unused_columns_and_empty_tables_change_nothing(string change) => AssertIsThreeBus(Read(With(change)));

    [Fact]
    public void A_zero_tap_is_one_even_with_a_shift() => Assert.Equal(1, Read(With("mpc.branch(1, SHIFT) = 150;")).Branches[0].TapRatio);

    [Fact]
    public void Odd_impedances_and_parallel_lines_are_used_as_given()
    {
        var branches = Read(With("mpc.branch(3, :) = [2 1 -0.01 0 -0.3 0 0 0 0 0 1 0 0]; mpc.branch(2, BR_X) = -0.2;")).Branches;
        Assert.Equal(new Branch(2, 1) { ResistancePu = -0.01, ChargingPu = -0.3 }, branches[2]);
        Assert.Equal(-0.2, branches[1].ReactancePu);
    }

    [Theory]
    [InlineData("0", None)]
    [InlineData("1e10", None)]
    [InlineData("9900", 9900)]
    public void Zero_and_huge_ratings_are_no_limit(string rating, double expected) =>
        Assert.Equal(expected, Read(With($"mpc.branch(1, RATE_A) = {rating};")).Branches[0].RatingMva);

    [Theory]
    [InlineData("(1, [ANGMIN ANGMAX]) = 0", -None, None)]
    [InlineData("(1, [ANGMIN ANGMAX]) = [-360 360]", -None, None)]
    [InlineData("(:, [ANGMIN ANGMAX]) = []", -None, None)]
    [InlineData("(1, [ANGMIN ANGMAX]) = [0 360]", 0, None)]
    [InlineData("(1, [ANGMIN ANGMAX]) = [-20 0]", -20, 0)]
    [InlineData("(1, [ANGMIN ANGMAX]) = [-360 2.5]", -None, 2.5)]
    public void Angle_limits_follow_Matpower(string change, double min, double max)
    {
        var branch = Read(With("mpc.branch" + change)).Branches[0];
        Assert.Equal((min, max), (branch.MinAngleDeg, branch.MaxAngleDeg));
    }

    [Fact]
    public void Limits_may_be_equal_or_infinite()
    {
        var network = Read(With("mpc.gen(1, [PMIN PMAX QMIN QMAX]) = [5 5 -Inf Inf]; mpc.bus(1, [VMIN VMAX]) = 1;"));
        Assert.Equal(new Generator(1) { MinMw = 5, MaxMw = 5 }, network.Generators[0] with { Cost = null });
        Assert.Equal((1, 1), (network.Buses[0].MinVoltagePu, network.Buses[0].MaxVoltagePu));
    }

    [Fact]
    public void Costs_of_any_degree_mix_with_piecewise_ones_and_padding_is_ignored()
    {
        var units = Read(With("mpc.gencost = [2 0 0 5 1 2 3 4 5 NaN 9 9 9; 1 0 0 4 0 0 10 100 10 100 50 900 9];")).Generators;
        Assert.Equal([1, 2, 3, 4, 5], units[0].Cost!.Coefficients);
        Assert.Equal([(0, 0), (10, 100), (10, 100), (50, 900)], units[1].Cost!.Points);
    }

    [Fact]
    public void A_second_block_of_costs_is_reactive()
    {
        var units = Read(With("mpc.gencost = [mpc.gencost; 2 0 0 3 0.2 0 0; 2 0 0 1 4 0 0];")).Generators;
        Assert.Equal([0.2, 0, 0], units[0].ReactiveCost!.Coefficients);
        Assert.Equal([4], units[1].ReactiveCost!.Coefficients);
    }

    [Fact]
    public void A_case_without_costs_reads() => Assert.All(Read(Replacing("mpc.gencost", "unused")).Generators, unit => Assert.Null(unit.Cost));

    [Theory]
    [InlineData("-5 0", 0.25)]
    [InlineData("0 5", -0.25)]
    [InlineData("-5 5", null)]
    public void A_dispatchable_load_has_exactly_one_reactive_limit(string limits, double? ratio) =>
        Assert.Equal(ratio, Read(With($"mpc.gen(2, [PMIN PMAX QMIN QMAX]) = [-20 0 {limits}];")).Generators[1].LoadPowerRatio);

    [Fact]
    public void A_capability_curve_counts_only_if_it_cuts_the_limits()
    {
        var units = Read(With("mpc.gen(:, PC1:QC2MAX) = [0 200 -80 80 -40 50; 0 50 -60 60 -30 30];")).Generators;
        Assert.Equal(new CapabilityCurve(0, -80, 80, 200, -40, 50), units[0].Capability);
        Assert.Null(units[1].Capability);
    }

    [Fact]
    public void Dc_lines_are_read_with_their_costs()
    {
        var links = Read(With(DcLines + "mpc.dclinecost = [2 0 0 2 7 0; 2 0 0 2 0 0];")).DcLines;
        Assert.Equal(
            new DcLine(1, 30) { MinMw = 2, MaxMw = 25, MinFromMvar = -3, MaxFromMvar = 4, MinToMvar = -5, MaxToMvar = 6, LossMw = 0.5, LossFactor = 0.02 },
            links[0] with { Cost = null });
        Assert.Equal([7, 0], links[0].Cost!.Coefficients);
        Assert.False(links[1].InService);
    }

    [Theory]
    [InlineData("baseMVA, bus, gen, branch, areas, gencost")]
    [InlineData("baseMVA, bus, gen, branch, gencost")]
    public void Version_1_keeps_results_where_version_2_has_limits(string outputs)
    {
        string text = Replacing("function mpc = three\nmpc.version = '2';", $"function [{outputs}] = three\nareas = [1 1];").Replace("mpc.", "", StringComparison.Ordinal);
        var network = Read(text + "branch(:, 12:17) = 5; gen(:, 11:14) = 5;");
        Assert.All(network.Branches, branch => Assert.Equal((-None, None), (branch.MinAngleDeg, branch.MaxAngleDeg)));
        Assert.Equal([0.01, 20, 5], network.Generators[0].Cost!.Coefficients);
    }

    [Theory]
    [InlineData("mpc.A = [1 0 0];", "'A' holds user constraints")]
    [InlineData("mpc.A = sparse(1, 1, 1);", "'A' holds user constraints")]
    [InlineData("mpc.N = [1 0 0];", "'N' holds user costs")]
    [InlineData("mpc.bus3p = [1 3 12.47];", "'bus3p' holds three-phase")]
    public void Tables_that_would_change_the_answer_are_refused_by_name(string statement, string cause) =>
        Assert.StartsWith($"three.m, line {AddedLine}: the field {cause}", Refusal(With(statement)));

    [Theory]
    [InlineData("mpc.branch(2, BR_X) = Inf;", "line 15: branch row 2 (bus 2 to 30): the reactance x is Infinity")]
    [InlineData("mpc.bus(3, BUS_I) = 2;", "line 7: bus 2 (row 3): row 2 has the same bus number")]
    [InlineData("mpc.bus(2, BUS_I) = 2.5;", "line 6: bus row 2: the bus number is 2.5")]
    [InlineData("mpc.bus(2, BUS_TYPE) = 5;", "line 6: bus row 2: the type is 5")]
    [InlineData("mpc.gen(2, GEN_BUS) = 3;", "line 11: generator row 2 (at bus 3): there is no bus 3")]
    [InlineData("mpc.gen(2, GEN_STATUS) = NaN;", "line 11: generator row 2: the status is NaN")]
    [InlineData("mpc.gen(2, PC1:QC2MAX) = [9 9 -1 1 -2 2];", "line 11: generator row 2 (at bus 30): the capability curve needs two")]
    [InlineData("mpc.gencost(2, COST) = Inf;", "line 19: generator row 2 (at bus 30): the cost has the coefficient Infinity")]
    [InlineData("mpc.gencost(2, NCOST) = 4;", "line 19: gencost row 2: NCOST is 4")]
    [InlineData("mpc.gencost(2, MODEL) = 3;", "line 19: gencost row 2: the model is 3")]
    [InlineData("mpc.gencost(2, :) = [];", "line 23: 'gencost' has 1 rows for 2 generators")]
    [InlineData("mpc.bus(:, VMIN) = [];", "line 5: 'bus' has 12 columns")]
    [InlineData("mpc.bus_name = {'one'};", "line 23: 'bus_name' has 1 names for 3 buses")]
    [InlineData("mpc.bus_name = {'one'; 2; [3 4]};", "line 23: 'bus_name' row 3 must be a name")]
    [InlineData("mpc.baseMVA = 0;", "line 23: baseMVA is 0")]
    [InlineData(DcLines + "mpc.dcline(2, 3) = 1;", "line 23: DC line row 2 (bus 1 to 2): Pmin (9) is above Pmax (1)")]
    public void An_inconsistent_case_is_refused_with_file_line_and_row(string change, string expected) => Assert.StartsWith("three.m, " + expected, Refusal(With(change)));
}
