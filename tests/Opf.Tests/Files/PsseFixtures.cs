namespace TwoLevelAdmm.Opf.Tests.Files;

/// <summary>A small invented network, as each revision of RAW writes it, and as RAWX.</summary>
internal static class PsseFixtures
{
    public const string Rawx = """
        { "network": {
          "caseid": { "fields": ["ic", "sbase", "rev"], "data": [0, 100.0, 35] },
          "newton": { "fields": ["itmxn"], "data": [20] },
          "bus": { "fields": ["ibus", "name", "baskv", "ide", "area", "vm", "va"], "data": [
            [1, "Zürich, N/S ", 230, 3, 1, 1.02, 0], [2, "O'Hare", 230, 1, 1, 0.98, -4], [3, "Mill", 20, 2, 2, 1.01, -2], [4, null, 110, null, 2, null, null] ] },
          "load": { "data": [[90, 30, 2, "1 "]], "fields": ["pl", "ql", "ibus", "loadid"] },
          "fixshunt": { "fields": ["ibus", "shntid", "stat", "gl", "bl"], "data": [[2, "1", 1, 1.5, 8]] },
          "generator": { "fields": ["ibus", "machid", "pg", "qg", "qt", "qb", "pt", "pb"], "data": [[1, "G1", 50, 5, 80, -80, 200, 0], [3, "G2", 40, 6, 60, -60, 90, 10]] },
          "acline": { "fields": ["ibus", "jbus", "ckt", "rpu", "xpu", "bpu", "rate1", "rate2", "rate3", "gi", "bi", "gj", "bj"], "data": [
            [1, -2, "A", 0.01, 0.1, 0.02, 100, 110, 120, 0.001, -0.25, 0, 0.5], [2, 4, "1", 0.02, 0.2, 0, 0, 0, 0, 0, 0, 0, 0] ] },
          "transformer": { "fields": ["ibus", "jbus", "kbus", "ckt", "r1_2", "x1_2", "windv1", "wdg1rate1", "wdg1rate2", "windv2"], "data": [[2, 3, 0, "T1", 0.004, 0.08, 1.05, 80, 95, 1]] },
          "swshunt": { "fields": ["ibus", "stat", "binit"], "data": [[4, 1, 12]] }
        } }
        """;

    private static readonly string[] Order33 =
        ["bus", "load", "shunt", "unit", "line", "transformer", "area", "dc", "vsc", "correction", "mtdc", "sections", "zone", "transfer", "owner", "facts", "switched", "gne", "motor"];

    /// <summary>The network of <see cref="Rawx"/>, with further lines in some sections. In revision 33 the buses are on lines 4 to 7.</summary>
    public static string Raw(int revision = 33, params (string Section, string Lines)[] added)
    {
        string Since(int first, string text) => revision >= first ? text : "";
        string Ratings(string three) => three + Since(34, ",0,0,0,0,0,0,0,0,130");
        string Bus(string head, string shunt, int area, string state) => revision < 31 ? $"{head},{shunt},{area},1,{state},1" : $"{head},{area},1,1,{state}";
        Dictionary<string, string[]> sections = new()
        {
            ["system"] = ["GENERAL, THRSHZ=0.001, PQBRAK=0.7", "RATING, 1, \"RATE1\", \"RATING SET 1\""],
            ["bus"] = [Bus("1,'Zürich, N/S ',230,3", "0,0", 1, "1.02,0"), Bus("2,'O''Hare',230,1", "1.5,8", 1, "0.98,-4"), Bus("3,Mill,20,2", "0,0", 2, "1.01,-2"), Bus("4,,110,", ",", 2, ",")],
            ["load"] = ["2 '1 ' 1 1 1\t90.0 3.0D1 / blanks, a tab and a comment"],
            ["shunt"] = ["2,'1',1,1.5,8"],
            ["unit"] = [$"1,'G1',50,5,80,-80,,0,{Since(35, "0,")}100,0,1,0,0,1,1,100,200,0", $"3,\"G2\",40,6,60,-60,,0,{Since(35, "0,")}100,0,1,0,0,1,1,100,90,10"],
            ["line"] = [$"1,-2,'A ',0.01,0.1,0.02,{Since(34, "'north',")}{Ratings("100,110,120")},0.001,-0.25,0,0.5,1", "2,4,,0.02,0.2"],
            ["transformer"] = ["2,3,0,'T1',1,1,1,0,0,2,'step-up',1", "0.004,0.08,100", $"1.05,0,0,{Ratings("80,95,0")}", "1,0"],
            ["switched"] = [revision switch { 29 => "4,1,1.05,0.95,0,'',12,2,6", < 32 => "4,1,1.05,0.95,0,100,'',12,2,6", < 35 => "4,1,0,1,1.05,0.95,0,100,'',12,2,6", _ => "4,'1',1,0,1,1.05,0.95,0,0,100,'',12,1,2,6" }],
        };
        string[] order = revision switch
        {
            < 31 => ["bus", "load", .. Order33[3..9], "switched", .. Order33[9..16]],
            < 34 => Order33[..(revision - 14)],
            _ => ["system", .. Order33[..5], "switch", .. Order33[5..], "substation"],
        };
        var body = order.SelectMany(section => (string[])
            [.. sections.GetValueOrDefault(section, []), .. added.Where(more => more.Section == section).Select(more => more.Lines.ReplaceLineEndings("\n")), "0 / end"]);
        return string.Join('\n', [Since(34, "@!IC,SBASE,REV\n") + (revision == 29 ? "0, 100.0 / PSS/E-29.0" : $"0, 100.0, {revision}, 0, 0, 50"), "It's a title, 0", "", .. body, "Q", ""]);
    }

    /// <summary>A record of every further kind.</summary>
    public static (string, string)[] Everything(int revision) =>
    [
        ("load", "4,'2',1,1,1,5,1,2,1,3,-1,1,1,0,2,1,1"),
        ("switch", "1,4,'@1',0.0001,50"),
        ("transformer", "1,2,4,'3W',2,3,2,9000,0.004,2,'tie',1\n30000,0.1,50,20000,0.2,40,25000,0.15,30,1.0,-3\n235,230,0,60\n230\n112,110,30"),
        ("area", "1,1,20"),
        ("dc", "'pole',1,5,30,250,0,0\n1,1,40,10,0.1,1,230,0.9,1\n2,1,40,15,0.1,1,230,0.9,1"),
        ("vsc", "'cable',1,2\n1,1,1,300,1,100,0.5,0,0,0,1,40,-40\n4,2,2,-20,0.9,100,0.5"),
        ("correction", revision < 34 ? "1,0.9,1.2,1.1,0.8" : "1,0.9,1.2,0,1.1,0.8,0.1,0,0,0"),
        ("mtdc", "'mesh',1,1,1,1\n2,1\n1,2\n1,2"),
        ("facts", "'series',1,2,1"),
        ("gne", "'device','model',1,2,2,1,0\n1,1,2\n0,1.5\n0"),
        ("motor", "4,'M',1"),
        ("substation", "1,'yard'\n1,'node',1\n0\n0\n0"),
    ];

    public static CaseDocument Open(string text, CaseFileOptions? options = null) => CaseDocument.Read(Fixtures.StreamOf(text), "valley.raw", options ?? new());

    public static Network Adding(string section, string lines, int revision = 33) => Open(Raw(revision, (section, lines))).Network;

    public static string Refused(string text) => Assert.Throws<InputException>(() => Open(text)).Message;
}
