using System.Text;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class ContingencyFileTests
{
    /// <summary>Branch 3 is parallel to branch 1 and branch 4 is out. Unit 3 is the second at bus 30.</summary>
    private static readonly Network Case = Read(With("""
        mpc.branch(3:4, :) = mpc.branch([1 2], :); mpc.branch(4, BR_STATUS) = 0; mpc.gen(3, :) = mpc.gen(2, :); mpc.gencost(3, :) = mpc.gencost(2, :);
        """));

    [Theory]
    [InlineData("name,kind,row\n7,branch,3\n9,generator,1\n7,generator,3\n")]
    [InlineData("7,branch,3\n9,generator,1\n7,generator,3\n")]
    [InlineData("Winter outages;;\r\n\r\nRow;Kind;Name;Remark\r\n3,0;Line;7;\"old; rusty\"\r\n;;;\r\n# a comment\r\n1;GEN;9\r\n3;unit;7\r\n")]
    [InlineData("contingency kind row\n7 branch 3\n9 generator 1\n7 generator 3")]
    [InlineData("name\tfrom bus\tto bus\tckt\tbus\tid\n7\t2\t1\t2\n9\t\t\t\t1\n7\t\t\t\t30\t2")]
    [InlineData("% outages\nfunction chgtab = list\ndefine_constants;\nchgtab = [\n7 0 CT_TBRCH 3 BR_STATUS CT_REP 0;\n9 0 CT_TGEN 1 GEN_STATUS CT_REP 0;\n7 0.1 2 3 8 1 0;\n];")]
    [InlineData("COM outages\n/* more\nCONTINGENCY '7'\n Open Line From Bus 2 To 1 Circut 2 / reversed\nREMOVE MACHINE '2 ' FROM BUS 30\nEND\n\nCONTINGENCY 9\nREMOVE UNIT 1 FROM BUS 1\nEND")]
    public void Every_form_gives_the_same_list(string text) => Assert.All(
        [Encoding.UTF8.GetBytes(text), Gzip([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)])],
        bytes => Assert.Equal(["7: 3 | 3", "9:  | 1"], Shown(ContingencyFile.Read(new MemoryStream(bytes), "list", Case))));

    [Fact]
    public void Blanks_in_a_name_do_not_split_a_contingency() => Assert.Equal(["a b: 1 2 | "], Shown(List("name,kind,row\na  b,branch,1\na\u00A0b,branch,2")));

    [Fact]
    public void A_row_without_a_name_is_named_after_its_equipment() => Assert.Equal(["branch 1: 1 | ", "branch 3: 3 | "], Shown(List("from,to,circuit\n1,2,1\n1,2,2")));

    [Theory]
    [InlineData("name,kind,row\n")]
    [InlineData("END")]
    [InlineData("function t = none\nt = [];")]
    public void A_list_may_be_empty(string text) => Assert.Empty(List(text));

    [Fact]
    public void Equipment_that_is_out_already_gets_one_warning()
    {
        List<string> warnings = [];
        Assert.Equal(2, ContingencyFile.Read(StreamOf("name,kind,row\na,branch,4\nb,branch,4"), "list.csv", Case, warnings).Count);
        Assert.Equal(["list.csv: Outages of equipment that is already out of service: 2, such as branch 4 on line 2."], warnings);
    }

    [Fact]
    public void A_con_file_opens_three_windings_and_whole_buses()
    {
        var network = PsseFixtures.Adding("transformer", "1,2,4,'3W'\n0,0.1,100,0,0.1,100,0,0.1,100\n1\n1\n1");
        const string Text = """
            CONTINGENCY all
            OPEN BRANCH FROM BUS 4 TO BUS 1 TO BUS 2 CIRCUIT 3W
            END
            CONTINGENCY one
            OPEN THREEWINDING AT BUS 4 TO BUS 1 TO BUS 2 CIRCUIT 3W
            END
            CONTINGENCY one
            DISCONNECT BUS 3
            END
            END
            """;
        Assert.Equal(["all: 4 5 6 | ", "one: 6 | ", "one (line 7): 3 | 2"], Shown(ContingencyFile.Read(StreamOf(Text), "list", network)));
    }

    [Theory]
    [InlineData("name,kind,row\na,branch,5", "list, line 2: three has no branch row 5")]
    [InlineData("name,kind,row\na,load,1", "line 2: the kind is \"load\"")]
    [InlineData("name,kind,row\na,branch,1.5", "line 2: the row is \"1.5\"")]
    [InlineData("name,kind,row\n#N/A,branch,#N/A", "line 2: the row is \"#N/A\"")]
    [InlineData("from,to\n1,30", "line 2: three has no branch between buses 1 and 30.")]
    [InlineData("from,to\n1,2", "line 2: three has more than one branch between buses 1 and 2. Tell them apart by circuit: '1', '2'.")]
    [InlineData("row,from,to,circuit\n1,1,2,2", "line 2: the row is given as 1, but the buses and identifier are those of row 3.")]
    [InlineData("some,thing\n1,2", "line 1: expected the headings")]
    [InlineData("define_constants;\nchgtab = [\n1 0 CT_TBRCH 1 RATE_A CT_REP 0];", "line 3: change 1 is not an outage")]
    [InlineData("define_constants;\nchgtab = [\n1 0 CT_TGEN 1 GEN_STATUS CT_REP 1];", "line 3: change 1 is not an outage")]
    [InlineData("CONTINGENCY a\nINCREASE BUS 2 LOAD BY 5 MW\nEND", "line 2: \"INCREASE BUS 2 LOAD BY 5 MW\" is not an outage")]
    [InlineData("CONTINGENCY a\nOPEN BRANCH FROM BUS 1 TO BUS 2 CIRCUIT X\nEND", "line 2: three has no branch between buses 1 and 2 with circuit 'X'")]
    [InlineData("CONTINGENCY a\nREMOVE UNIT 1 FROM BUS 1\n", "line 1: this contingency has no END")]
    [InlineData("SINGLE BRANCH IN SUBSYSTEM 'all'\nEND", "line 1: expected CONTINGENCY")]
    public void A_fault_is_named_with_its_line(string text, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => List(text)).Message, StringComparison.Ordinal);

    [CaseFact]
    public void A_public_change_table_reads_whole()
    {
        var list = ContingencyFile.Load(PublicCases.PathOf("outages", "contab_ACTIVSg2000.m.gz"), CaseFile.Load(PublicCases.Case("case_ACTIVSg2000")));
        Assert.Equal((3190, 544), (list.Sum(lost => lost.Branches.Count), list.Sum(lost => lost.Generators.Count)));
    }

    private static IReadOnlyList<Contingency> List(string text) => ContingencyFile.Read(StreamOf(text), "list", Case);

    private static IEnumerable<string> Shown(IEnumerable<Contingency> list) => list.Select(lost => $"{lost.Name}: {string.Join(' ', lost.Branches)} | {string.Join(' ', lost.Generators)}");
}
