using System.Text;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

/// <summary>What a case holds for several states, and what other tools add to it.</summary>
public class CaseFieldTests
{
    private const string Storage = "mpc.storage = [30 0 0 4 20 10 8 0.9 0.85 12 -3 5 0.01 0.02 0.1 0.2 1]; mpc.time_elapsed = 0.25;";
    private const string ReverseLine = "mpc.dcline = [1 30 1 0 0 0 0 1 1 -40 50 0 0 0 0 2 0.5];";

    [Theory]
    [InlineData("[0 0]", null)]
    [InlineData("[100 0]", 100.0)]
    [InlineData("[100 120]", 120.0)]
    [InlineData("[100 1e10]", double.PositiveInfinity)]
    public void The_emergency_rating_is_the_last_one_given(string ratings, double? expected) =>
        Assert.Equal(expected, Read(With($"mpc.branch(1, [RATE_B RATE_C]) = {ratings};")).Branches[0].EmergencyRatingMva);

    [Fact]
    public void The_user_may_choose_other_ratings()
    {
        var branch = CaseFile.Read(StreamOf(With("mpc.branch(1, [RATE_B RATE_C]) = [100 120];")), "three.m", new() { RatingSet = 3, EmergencyRatingSet = 2 }).Branches[0];
        Assert.Equal((120, 100), (branch.RatingMva, branch.EmergencyRatingMva));
    }

    [Fact]
    public void Ramps_count_where_they_are_positive() =>
        Assert.Equal([(5, 24), (null, null)], Read(With("mpc.gen(1, RAMP_10:APF) = [5 12 0 0];")).Generators.Select(unit => (unit.RedispatchMw, unit.RampMwPerHour)));

    [Fact]
    public void Storage_has_PowerModels_columns()
    {
        var network = Read(With(Storage));
        var expected = new Store(30)
        {
            EnergyMwh = 4,
            CapacityMwh = 20,
            MaxChargeMw = 10,
            MaxDischargeMw = 8,
            ChargeEfficiency = 0.9,
            DischargeEfficiency = 0.85,
            RatingMva = 12,
            MinMvar = -3,
            MaxMvar = 5,
            ResistancePu = 0.01,
            ReactancePu = 0.02,
            LossMw = 0.1,
            LossMvar = 0.2,
        };
        Assert.Equal((expected, 0.25), (Assert.Single(network.Storage), network.PeriodHours));
        Assert.Contains("line 23: storage row 1 (at bus 30): the charge efficiency is 2", Refusal(With(Storage + "mpc.storage(8) = 2;")), StringComparison.Ordinal);
        Assert.Contains("'storage' has 3 columns, but needs at least 17", Refusal(With("mpc.storage = [1 0 0];")), StringComparison.Ordinal);
        Assert.Contains("'time_elapsed' must be one positive number", Refusal(With(Storage + "mpc.time_elapsed = 0;")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_negative_DC_limit_binds_the_to_end_and_so_does_its_multiplier()
    {
        var network = Read(With(ReverseLine));
        Assert.Equal((-76, 50), (network.DcLines[0].MinMw, network.DcLines[0].MaxMw));
        var result = new OpfResult { DcLines = [new() { Row = 1, MinMwMultiplier = 3, MaxMwMultiplier = 4 }] };
        Assert.Equal([6, 4], Field(Solved(network, result), "dcline")[17..19]);
    }

    [Fact]
    public void All_of_it_is_written_back_from_a_file_or_from_code() => InCulture("de-DE", () =>
    {
        var network = Read(With(Storage + ReverseLine + "mpc.gen(1, RAMP_10:APF) = [5 12 0 0]; mpc.branch(1, RATE_B) = 100.5; mpc.branch_g = [0.001 0];"));
        var result = new OpfResult { Storage = [new() { Row = 1, Mw = 7.5, Mvar = -1 }] };
        Assert.All([network, network with { Name = "copy" }], written => AssertSame(network, Read(Solved(written, result))));
        Assert.Equal([30, -7.5, 1, 4], Field(Solved(network, result), "storage")[..4]);
        Assert.Equal((110, 0), (Field(Solved(network, result), "bus")[9], Field(Solved(network with { Name = "copy" }, result), "bus")[9]));
    });

    [Fact]
    public void A_result_of_another_network_is_refused() =>
        Assert.Throws<InputException>(() => Solved(Read(ThreeBus), new() { Generators = [new() { Row = 3 }] }));

    [Fact]
    public void Conductance_is_read_as_a_row_or_a_column_and_converted_to_shunts()
    {
        var network = Read(With("mpc.branch_g = [0.02 0]; mpc.branch(1, TAP) = 2;"));
        Assert.Equal([0.02, 0], network.Branches.Select(branch => branch.ConductancePu));
        AssertSame(network, Read(With("mpc.branch_g = [0.02; 0]; mpc.branch(1, TAP) = 2;")));
        Assert.Contains("one number for each of the 2 branches", Refusal(With("mpc.branch_g = 0.02;")), StringComparison.Ordinal);

        var text = new MemoryStream();
        CaseFile.Write(text, network);
        var plain = Read(text.ToArray());
        Assert.Equal([0.25, 1, 0, 0], [.. plain.Buses.Select(bus => bus.ShuntMw), plain.Branches[0].ConductancePu]);
    }

    [Theory]
    [InlineData("branch_r_asym")]
    [InlineData("branch_x_asym")]
    [InlineData("branch_g_asym")]
    [InlineData("branch_b_asym")]
    [InlineData("bus_dc")]
    [InlineData("branch_dc")]
    [InlineData("vsc")]
    [InlineData("svc")]
    [InlineData("tcsc")]
    [InlineData("ssc")]
    public void A_field_that_changes_the_answer_is_refused_unless_empty_or_zero(string field)
    {
        Assert.Contains($"line 23: the field '{field}'", Refusal(With($"mpc.{field} = [0; 0.1];")), StringComparison.Ordinal);
        Assert.All(["zeros(0, 11)", "[0; 0]"], value => Assert.Empty(Read(With($"mpc.{field} = {value};")).Warnings));
    }

    [Fact]
    public void Ignored_tables_get_one_warning_and_labels_get_none()
    {
        const string Labels = "mpc.genfuel = {'coal'; 'wind'}; mpc.branch_name = {'a'; 'b'}; mpc.areas = [1 1; 2 30]; mpc.year = 2030; mpc.notes = zeros(5, 2);";
        Assert.Empty(Read(With(Labels)).Warnings);
        var network = Read(With(Labels + "mpc.if.map = [1 1]; mpc.reserves.req = 5; mpc.emissions = [1; 2]; mpc.bus_risk = [1 2 3];"));
        List<string> warnings = [];
        Grid.Of(network, warnings);
        Assert.Equal(["The solver ignores these fields of the case: 'if', 'reserves', 'emissions', 'bus_risk'."], warnings);
    }

    [Theory]
    [InlineData("if nargout == 0\n disp(mpc); printpf(mpc)\nend")]
    [InlineData("if ~nargout, runopf(mpc), end")]
    [InlineData("if nargin > 0 && nargout < 1\n mpc.baseMVA = 1;\nend")]
    [InlineData("mpc.bus(2, BUS_TYPE) = 0;")]
    public void What_other_readers_accept_changes_nothing(string statements) => AssertIsThreeBus(Read(With(statements)));

    private static string Solved(Network network, OpfResult result)
    {
        var stream = new MemoryStream();
        CaseFile.WriteSolved(stream, network, result);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static double[] Field(string text, string table) => ((MatlabStruct)Run(text).Find("mpc")!).Find(table)!.AsMatrix().Row(0).ToArray();
}
