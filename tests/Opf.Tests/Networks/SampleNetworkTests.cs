namespace TwoLevelAdmm.Opf.Tests.Networks;

public class SampleNetworkTests
{
    private static readonly Network Sample = SampleNetwork.Create();

    [Fact]
    public void It_is_a_valid_network_of_four_equal_areas()
    {
        NetworkValidator.Validate(Sample);
        Assert.Equal([40, 40, 40, 40], Sample.Buses.CountBy(bus => bus.Area).Select(area => area.Value));
        Assert.Equal(Sample.Buses.Count, Sample.Buses.DistinctBy(bus => bus.Name).Count());
    }

    [Fact]
    public void Every_bus_is_reached_from_the_one_reference()
    {
        HashSet<int> reached = [Assert.Single(Sample.Buses, bus => bus.IsReference).Id];
        while (Sample.Branches.FirstOrDefault(branch => reached.Contains(branch.From) != reached.Contains(branch.To)) is { } next)
        {
            reached.UnionWith([next.From, next.To]);
        }

        Assert.Equal(Sample.Buses.Count, reached.Count);
    }
}
