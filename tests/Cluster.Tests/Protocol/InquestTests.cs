namespace TwoLevelAdmm.Cluster.Tests;

public sealed class InquestTests : Workspace
{
    private static readonly OpfOptions ByArea = new() { Regions = RegionChoice.Areas };

    /// <summary>A town of region 3 whose one line is too small for it.</summary>
    private static readonly Network Starved = Varied with
    {
        Buses = [.. Varied.Buses, new(399) { Area = 3, LoadMw = 30 }],
        Branches = [.. Varied.Branches, new(301, 399) { ReactancePu = 0.02, RatingMva = 20 }],
    };

    [Fact]
    public void The_operator_whose_limit_is_in_the_way_learns_which_and_the_others_only_its_region()
    {
        var (expected, result, parts) = Run(Starved);

        Assert.Equal("Limits in region 3 are in the way. Each operator's result names its own.", Assert.Single(result.Causes));
        Assert.Contains("(bus 301", expected.Causes[0], StringComparison.Ordinal);
        Assert.Equal(expected.Causes[0], parts[2].Causes[0]);
        Assert.All([parts[0], parts[1], parts[3]], part => Assert.Equal((OpfStatus.Infeasible, 0), (part.Status, part.Causes.Count)));
    }

    [Fact]
    public void A_tie_line_that_is_too_small_is_named_to_both_its_operators()
    {
        var (_, result, parts) = Run(Starved with { Branches = [.. Varied.Branches, Starved.Branches[^1] with { From = 101 }] });

        Assert.StartsWith("Limits in regions 1, 3 are", Assert.Single(result.Causes), StringComparison.Ordinal);
        Assert.All([parts[0], parts[2]], part => Assert.Matches(@"^The tie-line in branch row \d+ \(bus 101.* in region 1 to bus 399 in region 3\) would have to carry 30\.\d MVA", part.Causes[0]));
    }

    [Fact]
    public void Under_a_veto_the_causes_are_read_from_the_last_point()
    {
        var (_, result, parts) = Run(Starved, admmOnly: true);

        Assert.Matches("^Limits in regions? .*3.* are in the way", Assert.Single(result.Causes));
        Assert.Contains(parts[2].Causes, cause => cause.Contains("399", StringComparison.Ordinal));
    }

    private (OpfResult Expected, OpfResult Result, OpfResult[] Parts) Run(Network network, bool admmOnly = false)
    {
        var expected = Split(network, ByArea);
        using var cluster = new MemoryCluster(PathOf(""));
        cluster.Start([1, 2], shares: false, admmOnly: admmOnly);
        cluster.Start([3, 4], shares: false, admmOnly: admmOnly);
        var result = cluster.Run(ByArea);
        Assert.Equal((OpfStatus.Infeasible, OpfStatus.Infeasible), (expected.Status, result.Status));
        return (expected, result, [.. Enumerable.Range(1, 4).Select(region => ResultFile.Load(PathOf($"region-{region}.result.json")))]);
    }
}
