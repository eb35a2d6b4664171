using System.Text;
using System.Text.Json.Nodes;

namespace TwoLevelAdmm.Cluster.Tests;

public sealed class SplitFileTests : Workspace
{
    private readonly NetworkSplit _split = NetworkSplit.Of(Varied, RegionChoice.Areas);

    public SplitFileTests() => _split.Save(PathOf(""));

    [Fact]
    public void A_region_file_keeps_everything()
    {
        foreach (var region in _split.Regions)
        {
            var read = RegionDataFile.Read(File.ReadAllBytes(PathOf(region.Stem + ".json")), "file");
            Assert.Equal((region.Split, region.Case, region.Grid.BaseMva, region.Grid.OwnBusCount), (read.Split, read.Case, read.Grid.BaseMva, read.Grid.OwnBusCount));
            Assert.Equal(region.Positions, read.Positions);
            Assert.Equal(region.Grid.Buses, read.Grid.Buses);
            Assert.Equal(region.Grid.Branches, read.Grid.Branches);
            Assert.Equal(region.Grid.Units.Select(Comparable), read.Grid.Units.Select(Comparable));
            Assert.Equal(region.Grid.DcLines.Select(ComparableLine), read.Grid.DcLines.Select(ComparableLine));
        }

        static object Comparable(GridUnit unit) => (unit with { Data = unit.Data with { Cost = null, ReactiveCost = null } }, Spell(unit.Data.Cost), Spell(unit.Data.ReactiveCost));

        static object ComparableLine(GridLink<DcLine> line) => (line with { Data = line.Data with { Cost = null } }, Spell(line.Data.Cost));

        static string? Spell(CostCurve? cost) => cost is null ? null : string.Join(' ', cost.Coefficients) + '/' + string.Join(' ', cost.Points);
    }

    [Fact]
    public void A_region_file_holds_nothing_of_other_regions_but_the_ends_of_its_tie_lines()
    {
        string text = File.ReadAllText(PathOf("region-3.json"));
        var file = JsonNode.Parse(text)!;
        Assert.DoesNotMatch("North|East|West", text);
        Assert.All(file["buses"]!.AsArray(), bus => Assert.Equal(3, (int)bus!["data"]!["area"]!));
        Assert.All(file["generators"]!.AsArray(), unit => Assert.Equal(3, (int)unit!["data"]!["bus"]! / 100));
        Assert.NotEmpty(file["farEnds"]!.AsArray());
        Assert.All(file["farEnds"]!.AsArray(), end => Assert.Equal(["id", "region", "island", "minVoltagePu", "maxVoltagePu"], end!.AsObject().Select(member => member.Key)));
        Assert.Null(Assert.Single(file["dcLines"]!.AsArray())!["data"]!["cost"]);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "has format 2, and this version reads format 1")]
    [InlineData("\"kind\": \"region\"", "\"kind\": \"layout\"", "no region file")]
    [InlineData("\"loadMw\"", "\"lodMw\"", "lodMw")]
    [InlineData("\"baseMva\": 100", "\"baseMva\": 0", "baseMVA")]
    [InlineData("\"baseMva\": 100,", "", "baseMva")]
    [InlineData("\"baseMva\": 100,", "\"baseMva\": 100", "line 8")]
    [InlineData("\"bus\": 111", "\"bus\": 7", "bus 7 is used, but not listed")]
    [InlineData("\"inService\": true", "\"inService\": false", "only what is in service")]
    [InlineData("\"branches\": [", "\"branches\": [null,", "null")]
    [InlineData("\"branches\": [", "\"branches\": [{\"row\": 1, \"data\": null},", "data")]
    [InlineData("\"coefficients\": [", "\"points\": [[1]], \"coefficients\": [", "A cost has either")]
    public void A_bad_region_file_is_refused_with_its_name_and_the_cause(string old, string changed, string cause)
    {
        string text = File.ReadAllText(PathOf("region-1.json"));
        int at = text.LastIndexOf(old, StringComparison.Ordinal);
        var error = Assert.Throws<InputException>(() => RegionDataFile.Read(Encoding.UTF8.GetBytes(text[..at] + changed + text[(at + old.Length)..]), "mine.json"));
        Assert.StartsWith("mine.json", error.Message, StringComparison.Ordinal);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[]", "in order")]
    [InlineData("""[{"region": 2, "neighbours": []}]""", "in order")]
    [InlineData("""[{"region": 1, "neighbours": [2]}]""", "region 1 has a neighbour")]
    [InlineData("""[{"region": 1, "neighbours": []}, {"region": 2, "neighbours": [1]}]""", "region 2 has a neighbour")]
    public void A_bad_layout_is_refused(string regions, string cause)
    {
        byte[] text = Encoding.UTF8.GetBytes($$"""{"kind": "layout", "format": 1, "split": "{{Guid.Empty}}", "regions": {{regions}}}""");
        Assert.Contains(cause, Assert.Throws<InputException>(() => LayoutFile.Read(text, "layout.json")).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("other/region-2.json", "come from different splits")]
    [InlineData("region-1.json", "both hold region 1")]
    [InlineData("region-9.json", "no such file")]
    public async Task An_agent_refuses_files_that_do_not_belong_together(string second, string cause)
    {
        NetworkSplit.Of(Varied, RegionChoice.Areas).Save(PathOf("other"));
        var options = new AgentOptions { Coordinator = Child.FreeAddress() };
        using var limit = new CancellationTokenSource(Child.Patience);
        var error = await Assert.ThrowsAsync<InputException>(() => ClusterAgent.RunAsync([PathOf("region-1.json"), PathOf(second)], options, limit.Token));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_earlier_split_is_not_replaced()
    {
        string before = File.ReadAllText(PathOf("region-1.json"));
        Assert.Throws<InputException>(() => NetworkSplit.Of(Sample).Save(PathOf("")));
        Assert.Equal(before, File.ReadAllText(PathOf("region-1.json")));
    }
}
