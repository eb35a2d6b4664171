using System.Text;
using static TwoLevelAdmm.Opf.Tests.Files.PsseFixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class PsseSyntaxTests
{
    private static readonly Network Valley = new()
    {
        Buses =
        [
            new(1) { Name = "Zürich, N/S", IsReference = true },
            new(2) { Name = "O'Hare", AngleDeg = -4, LoadMw = 90, LoadMvar = 30, ShuntMw = 1.5, ShuntMvar = 8 },
            new(3) { Name = "Mill", Area = 2, AngleDeg = -2 },
            new(4) { Area = 2, ShuntMvar = 12 },
        ],
        Generators = [new(1) { UnitId = "G1", MaxMw = 200, MinMvar = -80, MaxMvar = 80 }, new(3) { UnitId = "G2", MinMw = 10, MaxMw = 90, MinMvar = -60, MaxMvar = 60 }],
        Branches =
        [
            new(1, 2) { Circuit = "A", ResistancePu = 0.01, ReactancePu = 0.1, ChargingPu = 0.02, RatingMva = 100, EmergencyRatingMva = 120, FromShunt = new(0.1, -25), ToShunt = new(0, 50) },
            new(2, 4) { Circuit = "1", ResistancePu = 0.02, ReactancePu = 0.2 },
            new(2, 3) { Circuit = "T1", ResistancePu = 0.004, ReactancePu = 0.08, TapRatio = 1.05, RatingMva = 80, EmergencyRatingMva = 95 },
        ],
    };

    public static TheoryData<int> Revisions => [29, 30, 31, 32, 33, 34, 35];

    [Theory]
    [MemberData(nameof(Revisions))]
    public void Every_revision_gives_the_same_network(int revision) => Fixtures.AssertSame(Valley, Open(Raw(revision)).Network);

    [Fact]
    public void Rawx_gives_it_too() => Fixtures.AssertSame(Valley, Open(Rawx).Network);

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void Encodings_line_endings_and_cultures_change_nothing(string encodingName, string lineEnd) => Fixtures.InCulture("de-DE", () =>
    {
        var encoding = Encoding.GetEncoding(encodingName);
        Assert.All([Raw(35), Rawx], text => Fixtures.AssertSame(Valley, Fixtures.Read(Fixtures.Gzip([.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]))));
    });

    [Theory]
    [InlineData(33, "0, 100.0, 33, 0, 0, 50", ",,,")]
    [InlineData(30, "0, 100.0, 30, 0, 0, 50", "0 100 / PSS(tm)E-30 RAW")]
    [InlineData(33, "0 / end\nQ\n", "0")]
    [InlineData(33, "0 / end\n2,'1',1", "0\n\n/ a comment\n@! another\n2,'1',1")]
    [InlineData(29, "0,'',12", "0,100,'',12")]
    [InlineData(34, "0 / end\n0 / end\n2,3,0,'T1'", "0\n2,3,0,'T1'")]
    public void Writers_may_differ(int revision, string usual, string other)
    {
        Assert.Contains(usual, Raw(revision), StringComparison.Ordinal);
        Fixtures.AssertSame(Valley, Open(Raw(revision).Replace(usual, other, StringComparison.Ordinal)).Network);
    }

    [Fact]
    public void An_early_end_needs_a_Q()
    {
        string text = Raw();
        string UpTo(string mark) => text[..text.IndexOf(mark, StringComparison.Ordinal)];
        Assert.Equal(2, Open(UpTo("2,3,0,'T1'") + "Q").Network.Branches.Count);
        Assert.Contains("transformer data: the file ends before this section", Refused(UpTo("2,3,0,'T1'")), StringComparison.Ordinal);
        Assert.Contains("transformer data: the file ends here", Refused(UpTo("1.05,0,0")), StringComparison.Ordinal);
        Assert.Contains("branch data: the file ends here", Refused(UpTo("2,4,,0.02")), StringComparison.Ordinal);
        Assert.Contains(Open(UpTo("4,1,0,1,1.05")).Network.Warnings, warning => warning.Contains("truncated", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("bus", "2,'again'", "valley.raw, line 8: bus data: bus 2 is repeated from line 5.")]
    [InlineData("load", "9,'1',1,1,1,5", "line 10: load data: there is no bus 9.")]
    [InlineData("load", "2,'2',1,1,1,five", "line 10: load data: PL is \"five\", but must be a number.")]
    [InlineData("unit", "2,'1',0,0,-5,5", "line 15: generator data: generator row 3 (at bus 2): Qmin (5) is above Qmax (-5).")]
    [InlineData("line", "1,4,'1',0.1", "line 18: branch data: XPU is missing.")]
    [InlineData("transformer", "1,4,0,'1',4\n0,0.1\n1\n1", "line 23: transformer data: CW is 4, but must be a whole number from 1 to 3.")]
    [InlineData("transformer", "1,4,0,'1'\n0,0.1\n1\nx", "line 26: transformer data: WINDV2 is \"x\"")]
    public void A_fault_is_named_with_its_line_and_section(string section, string lines, string message) => Assert.Contains(message, Refused(Raw(33, (section, lines))), StringComparison.Ordinal);

    [Theory]
    [InlineData("[90, 30, 2, \"1 \"]", "[90, 30, 7, \"1 \"]", "line 6: load data: there is no bus 7.")]
    [InlineData("[90, 30, 2, \"1 \"]", "[90, 30, 2, \"1 \", 5]", "line 6: load data: the row has 5 values for 4 fields.")]
    [InlineData("[90, 30,", "[90 30,", "line 6: load data: the JSON is damaged")]
    public void So_is_one_in_rawx(string whole, string broken, string message) => Assert.Contains(message, Refused(Rawx.Replace(whole, broken, StringComparison.Ordinal)), StringComparison.Ordinal);

    [Fact]
    public void Other_revisions_and_endless_lines_are_refused()
    {
        Assert.Contains("revision 36 of PSS/E RAW, and only 29 to 35", Refused(Raw(36)), StringComparison.Ordinal);
        Assert.Contains("line 8: the line is longer than the limit", Refused(Raw(33, ("bus", new string('5', 70_000)))), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("FuP_pHySPCD%\0\0\u0001", "PSS/E saved case")]
    [InlineData("DATA (Bus, [BusNum, BusName])\n{\n1 \"One\"\n}", "PowerWorld auxiliary")]
    [InlineData("title\nvalley\n!\ncomments\n!\nsolution parameters\nsbase 100\n!", "PSLF")]
    [InlineData("<?xml version=\"1.0\"?>\n<rdf:RDF xmlns:cim=\"http://iec.ch/TC57/CIM100#\">", "CGMES")]
    [InlineData("{ \"_module\": \"pandapower.auxiliary\", \"_class\": \"pandapowerNet\" }", "to_mpc")]
    [InlineData("{ \"bus\": { \"1\": { \"bus_i\": 1 } }, \"per_unit\": true }", "export_matpower")]
    [InlineData("{ \"format\": 1 }", "no PSS/E RAWX case")]
    public void A_foreign_format_is_named(string content, string message) => Assert.Contains(message, Refused(content), StringComparison.Ordinal);
}
