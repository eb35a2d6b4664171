using System.Numerics;
using static TwoLevelAdmm.Opf.Tests.Files.PsseFixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class PsseMeaningTests
{
    /// <summary>One transformer of 50 MVA from bus 1 (230 kV) to bus 4 (110 kV), with ratios 1.05 and 0.9, Z = 0.006 + j0.008 and Y = 0.003 − j0.004 on its own base.</summary>
    [Theory]
    [InlineData("1,1,1,0.0015,-0.002", "0.012,0.016", "1.05,0", "0.9,0")]
    [InlineData("2,2,1,0.0015,-0.002", "0.006,0.008", "241.5,0", "99,0")]
    [InlineData("3,3,2,150000,0.005", "300000,0.01", "1.05,230", "1,99")]
    [InlineData("3,1,2,165375,0.0055125", "0.012,0.016", "1,241.5", "0.9,0")]
    public void Every_code_gives_the_same_transformer(string codes, string impedance, string first, string second)
    {
        var branch = Adding("transformer", $"1,4,0,'X',{codes}\n{impedance},50\n{first},30\n{second}").Branches[^1];
        AssertClose([0.012 * 0.81, 0.016 * 0.81, 1.05 / 0.9, 30, 0.15, -0.2], [branch.ResistancePu, branch.ReactancePu, branch.TapRatio, branch.ShiftDeg, branch.FromShunt!.Mw, branch.FromShunt.Mvar]);
    }

    [Theory]
    [InlineData(1, new[] { true, true, true })]
    [InlineData(2, new[] { true, false, true })]
    [InlineData(3, new[] { true, true, false })]
    [InlineData(4, new[] { false, true, true })]
    [InlineData(0, new[] { false, false, false })]
    public void Three_windings_meet_at_a_star_point(int status, bool[] inService)
    {
        var network = Adding("transformer", $"1,2,4,'3W',1,1,1,0,0,2,'tie',{status}\n0,0.25,100,0,0.75,100,0,0.5,100,1.01,-3\n1.02,0,0,60\n1,0,0,50\n0.98,0,30,40");
        Assert.Equal(new Bus(5) { Name = "tie", IsStarPoint = true, InService = status != 0, AngleDeg = -3, MinVoltagePu = 0.5, MaxVoltagePu = 1.5 }, network.Buses[^1]);
        Assert.Equal(
            [
                new Branch(1, 5) { InService = inService[0], Circuit = "3W", TapRatio = 1.02, RatingMva = 60 },
                new Branch(2, 5) { InService = inService[1], Circuit = "3W", ReactancePu = 0.25, RatingMva = 50 },
                new Branch(4, 5) { InService = inService[2], Circuit = "3W", ReactancePu = 0.5, TapRatio = 0.98, ShiftDeg = 30, RatingMva = 40 },
            ],
            network.Branches.Skip(3));
    }

    [Theory]
    [InlineData(33, "1.05,0,10,0,0,0,1,0,0,0,0,0,33,7", "7,0.9,1.2,1.1,0.8", 0, 0.09)]
    [InlineData(33, "1.3,0,10,0,0,0,1,0,0,0,0,0,33,7", "7,0.9,1.2,1.1,0.8", 0, 0.08)]
    [InlineData(33, "1.05,0,10,0,0,0,3,0,0,0,0,0,33,7", "7,-20,2,0,1,20,2,0,0", 0, 0.15)]
    [InlineData(35, "1.05,0,0,,,,,,,,,,,,,1,0,0,0,0,0,0,33,7", "7,.5,1,0,.6,1,0,.7,1,0,.8,1,0,.9,1,0,1,1,0\n1.1,2,1,0,0,0", -0.05, 0.15)]
    public void A_correction_table_scales_the_impedance(int revision, string winding, string table, double resistance, double reactance)
    {
        var branch = Open(Raw(revision, ("transformer", $"1,4,0,'X'\n0,0.1\n{winding}\n1"), ("correction", table))).Network.Branches[^1];
        AssertClose([resistance, reactance], [branch.ResistancePu, branch.ReactancePu]);
    }

    [Fact]
    public void A_load_has_three_parts_and_its_own_generation()
    {
        var network = Adding("load", "2,'2',1,1,1,10,5,100,50,7,-3,1,1,0,4,2,1\n2,'3',0,1,1,999", revision: 34);
        var bus = network.Buses[1];
        AssertClose([90 + 10 + 98 - 4, 30 + 5 + 49 - 2, 1.5 + 7, 8 - 3], [bus.LoadMw, bus.LoadMvar, bus.ShuntMw, bus.ShuntMvar]);
        Assert.Contains("Constant-current loads taken as constant power at the stored voltage: 1, load 2 at bus 2.", network.Warnings);
    }

    [Theory]
    [InlineData(33, "line", "1,4,'Z',0,0.0001", 0)]
    [InlineData(33, "line", "1,4,'Z',0,0.0005", 0.0005)]
    [InlineData(34, "line", "1,4,'Z',0,0.0005", 0)]
    [InlineData(34, "line", "1,4,'Z',1e-6,0.0005", 0.0005)]
    [InlineData(35, "switch", "1,4,'Z'", 0)]
    public void A_line_within_the_threshold_has_no_impedance(int revision, string section, string line, double reactance) =>
        Assert.Equal(reactance, Adding(section, line, revision).Branches.Single(branch => branch.Circuit == "Z").ReactancePu);

    [Theory]
    [InlineData(2, null, 110, 120)]
    [InlineData(1, 2, 100, 110)]
    [InlineData(3, 12, 120, 130)]
    public void The_user_says_which_rating_is_which(int normal, int? emergency, double ratingMva, double emergencyMva)
    {
        var branch = Open(Raw(35), new() { RatingSet = normal, EmergencyRatingSet = emergency }).Network.Branches[0];
        Assert.Equal((ratingMva, emergencyMva), (branch.RatingMva, branch.EmergencyRatingMva));
        Assert.Throws<InputException>(() => Open(Raw(33), new() { RatingSet = 4 }));
    }

    /// <summary>0.4 kA over 5 Ω to 250 kV, asked for in each way.</summary>
    [Theory]
    [InlineData("1,5,100.8,250,0,0")]
    [InlineData("1,5,-100,250,0,0")]
    [InlineData("1,5,100.8,252,0,5")]
    [InlineData("2,5,400,250,0,0")]
    public void A_two_terminal_line_is_held_at_its_schedule(string control)
    {
        var link = Assert.Single(Adding("dc", $"'pole',{control}\n1,1,40,10,0,0,230,0.9,1\n2,1,40,15,0,0,230,0.9,1").DcLines);

        // Without commutating reactance, the power factor is the DC voltage over the bridge's greatest.
        static double Drawn(double mw, double kv, double pu) => mw * Math.Tan(Math.Acos(kv / (1.3504744742356594 * pu * 230 * 0.9)));
        AssertClose([100.8, 100.8, 0.8, -Drawn(100.8, 252, 1.02), -Drawn(100, 250, 0.98)], [link.MinMw, link.MaxMw, link.LossMw, link.MinFromMvar, link.MaxToMvar]);
    }

    [Fact]
    public void A_vsc_line_carries_its_schedule_and_its_losses()
    {
        // 0.5 kA reaches 200 kV over 4 Ω, and each converter loses 100 kW and 1 kW for each ampere.
        var link = Assert.Single(Adding("vsc", "'cable',1,4\n1,1,1,200,1,100,1,0,0,0,1,40,-30\n4,2,2,-101.6,0.8,100,1").DcLines);
        Assert.Equal((4, 1), (link.From, link.To));
        AssertClose([101.6, 101.6 - 99.4, -76.2, -76.2, -30, 40], [link.MaxMw, link.LossMw, link.MinFromMvar, link.MaxFromMvar, link.MinToMvar, link.MaxToMvar]);
    }

    [Theory]
    [InlineData("facts", "'valve',1,2,1", "'valve',1,2,0", "Series FACTS devices")]
    [InlineData("mtdc", "'valve',1,0,0,1\n2", "'valve',1,0,0,0\n2", "Multi-terminal DC lines")]
    [InlineData("gne", "'valve','model',1,2,1,0,0\n1\n0", "'valve','model',1,2,1,0,0\n0\n0", "GNE devices")]
    [InlineData("motor", "2,'valve',1", "2,'valve',0", "Induction machines")]
    public void What_cannot_be_represented_is_refused_by_name_unless_it_is_off_or_left_out(string section, string on, string off, string kind)
    {
        Assert.Matches($"{kind}: 1, .*valve.*--leave-out", Refused(Raw(33, (section, on))));
        Assert.Contains(Open(Raw(33, (section, on)), new() { LeaveOutUnsupported = true }).Network.Warnings, warning => warning.StartsWith($"{kind} left out: 1", StringComparison.Ordinal));
        Assert.Equal(Open(Raw()).Network.Warnings, Adding(section, off).Warnings);
    }

    [Fact]
    public void A_kind_has_one_warning_with_a_count() =>
        Assert.Equal(["Switched shunts held at the file's setting: 2, such as at bus 4."], Adding("switched", "2,1,0,1,1,1,0,100,'',5\n3,1,0,0,1,1,0,100,'',5").Warnings);

    [Fact]
    public void A_pump_is_no_load_of_constant_power_factor() => Assert.Null(Adding("unit", "4,'P',-20,0,15,0,1,0,100,0,1,0,0,1,1,100,0,-30").Generators[^1].LoadPowerRatio);

    [Fact]
    public void A_state_of_PSSEs_own_transformer_model_balances_before_and_after_conversion()
    {
        // The impedance lies between two ideal transformers, and the magnetising admittance outside them.
        Complex first = Complex.FromPolarCoordinates(1.03, 0.2), second = Complex.FromPolarCoordinates(0.97, -0.05);
        Complex inner = first / Complex.FromPolarCoordinates(1.05, double.DegreesToRadians(10)), outer = second / 0.95;
        var current = (inner - outer) / new Complex(0.01, 0.1);
        Complex given = 100 * ((inner * Complex.Conjugate(current)) + (1.03 * 1.03 * new Complex(0.002, 0.03))), drawn = 100 * outer * Complex.Conjugate(current);
        string Text(double extraMw) => FormattableString.Invariant($"""
            0,100,33


            1,'a',230,3,1,1,1,1.03,{double.RadiansToDegrees(0.2)}
            2,'b',110,1,1,1,1,0.97,{double.RadiansToDegrees(-0.05)}
            3,'c',110,1,1,1,1,0.97,{double.RadiansToDegrees(-0.05)}
            0
            3,'1',1,1,1,{drawn.Real + extraMw},{drawn.Imaginary}
            0
            0
            1,'1',{given.Real},{given.Imaginary}
            0
            2,3,'1',0,0.0001
            0
            1,2,0,'1',1,1,1,0.002,-0.03
            0.01,0.1
            1.05,0,10
            0.95
            0
            Q
            """);
        static double[] Mismatch(CaseDocument document) => document.Balance(Grid.Of(document.Network)) is var balance ? [balance.Active.Size, balance.Reactive.Size] : [];

        var converted = new MemoryStream();
        CaseFile.Write(converted, CaseFile.Read(Fixtures.StreamOf(Text(0)), "pair.raw"));
        AssertClose([0, 0], Mismatch(Open(Text(0))));
        AssertClose([0, 0], Mismatch(CaseDocument.Read(new MemoryStream(converted.ToArray()), "pair.m")));
        AssertClose([2.5, 0], Mismatch(Open(Text(2.5))));
    }

    [Fact]
    public void A_converted_case_keeps_its_names_and_schedules()
    {
        var document = Open(Raw(35, Everything(35)), new() { LeaveOutUnsupported = true });
        var text = new StringWriter();
        document.WritePlain(text, "valley");
        var (before, after) = (document.Network, Fixtures.Read(text.ToString()));
        Assert.Equal(before.Buses.Select(bus => (bus.Name, bus.IsStarPoint)), after.Buses.Select(bus => (bus.Name, bus.IsStarPoint)));
        Assert.Equal(before.Branches.Select(branch => branch with { FromShunt = null, ToShunt = null }), after.Branches);
        Assert.Equal(before.Generators, after.Generators);
        Assert.Equal(before.DcLines, after.DcLines);
        Assert.Equal(Grid.Of(before).Shunts(), Grid.Of(after).Shunts());
        Assert.Empty(after.Warnings);
    }

    private static void AssertClose(double[] expected, double[] actual) => Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 1e-9);
}
