using System.Globalization;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class PublicPsseTests
{
    [CaseFact]
    public void Each_file_has_its_counts_its_load_and_its_balance() => Assert.All(File.ReadLines(PathOf("expected.tsv")).Skip(1).Select(line => line.Split('\t')), row =>
    {
        double Number(int column) => double.Parse(row[column], CultureInfo.InvariantCulture);
        bool hasUnsupported = row[7].Length > 0;
        if (hasUnsupported)
        {
            Assert.Contains("Series FACTS devices", Assert.Throws<InputException>(() => CaseFile.Load(PathOf(row[0]))).Message, StringComparison.Ordinal);
        }

        var document = CaseDocument.Load(PathOf(row[0]), new() { LeaveOutUnsupported = hasUnsupported });
        var grid = Grid.Of(document.Network);
        Assert.Equal((Number(2), Number(3)), (grid.Buses.Count(bus => !bus.Data.IsStarPoint), grid.Units.Length));
        Assert.Equal(Number(4), document.Source.Stored!.StatedLoadMw, 1e-3);
        if (row[5] != "unsolved")
        {
            var balance = document.Balance(grid);
            Assert.InRange(balance.Active.Size, 0, Number(5) + 1e-4);
            Assert.InRange(balance.Reactive.Size, 0, Number(6) + 1e-4);
        }
    });

    [CaseTheory]
    [InlineData("ieee14_v35")]
    [InlineData("ieee14_breakers_v35")]
    [InlineData("ieee14_all_sections_v35")]
    [InlineData("ieee24_v35")]
    public void Raw_and_rawx_twins_are_one_network(string name) => Fixtures.AssertSame(CaseFile.Load(PathOf(name + ".raw.gz")), CaseFile.Load(PathOf(name + ".rawx.gz")));

    [CaseFact]
    public void The_estimate_of_converters_reactive_power_balances_a_solved_case()
    {
        var document = CaseDocument.Load(PathOf("ieee300_v33.raw.gz"));
        var link = Assert.Single(document.Network.DcLines);
        var others = new StoredState();
        others.UnknownPower.UnionWith(document.Network.Buses.Select(bus => bus.Id).Except([link.From, link.To]));
        Assert.InRange(StoredBalance.Of(document.Network, Grid.Of(document.Network), document.Source.Tables, others).Reactive.Size, 0, 0.1);
    }

    [CaseTheory]
    [InlineData("go14", "go14")]
    [InlineData("go500", "go500")]
    [InlineData("nine_costs", "nine_costs")]
    [InlineData("california", "california")]
    [InlineData("wscc9_v33", "wscc9_a")]
    [InlineData("wscc9_v33", "wscc9_b")]
    public void Each_block_of_a_con_file_is_a_contingency(string name, string list)
    {
        using var text = new StreamReader(new System.IO.Compression.GZipStream(File.OpenRead(PathOf(list + ".con.gz")), System.IO.Compression.CompressionMode.Decompress));
        int blocks = text.ReadToEnd().Split("CONTINGENCY").Length - 1;
        Assert.Equal(blocks, ContingencyFile.Load(PathOf(list + ".con.gz"), CaseFile.Load(PathOf(name + ".raw.gz"))).Count);
    }

    private static string PathOf(string name) => PublicCases.PathOf("psse", name);
}
