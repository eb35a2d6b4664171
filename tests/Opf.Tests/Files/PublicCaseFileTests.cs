using System.Globalization;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class PublicCaseFileTests
{
    [CaseFact]
    public void Matpower_cases_have_their_published_load() => Assert.All(Expected("matpower"), row =>
    {
        var network = CaseFile.Load(PublicCases.Case(row[0]));
        var buses = network.Buses.Where(bus => bus.InService).ToList();
        Assert.Equal((row[0], Number(row[1])), (network.Name, buses.Count));
        Assert.Equal(Number(row[2]), buses.Sum(bus => bus.LoadMw), 1e-6);
        Assert.Equal(Number(row[3]), buses.Sum(bus => bus.LoadMvar), 1e-6);
        Assert.Equal(row[4] == "no-costs", network.Generators.Any(unit => unit.InService && unit.Cost is null));
    });

    [CaseFact]
    public void Pglib_cases_have_their_published_size() =>
        Assert.All(Expected("pglib"), row => Assert.Equal(Number(row[1]), CaseFile.Load(PublicCases.Case(row[0])).Buses.Count));

    [CaseTheory]
    [InlineData("case14", "v6")]
    [InlineData("case14", "v7")]
    [InlineData("case118", "v6")]
    [InlineData("case118", "v7")]
    public void Mat_files_equal_their_twins(string name, string version) =>
        AssertSame(CaseFile.Load(PublicCases.Case(name)), CaseFile.Load(PublicCases.PathOf("mat", $"{name}.{version}.mat")));

    [CaseTheory]
    [InlineData("case141")]
    [InlineData("case533mt_hi")]
    [InlineData("case_RTS_GMLC")]
    [InlineData("t_auction_case")]
    [InlineData("t_case9_dcline")]
    public void Written_cases_read_back_unchanged(string name)
    {
        var document = CaseDocument.Load(PublicCases.Case(name));
        var writer = new StringWriter();
        document.WriteSolved(writer, new OpfResult(), name);
        AssertSame(document.Network, Read(writer.ToString()));
    }

    private static string[][] Expected(string folder)
    {
        string[][] rows = [.. File.ReadLines(PublicCases.PathOf(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(rows);
        return rows;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
