using Xunit.Abstractions;

namespace TwoLevelAdmm.Cluster.Tests;

public sealed class TripTests(ITestOutputHelper output) : Workspace
{
    [Fact]
    public void A_Newton_step_takes_at_most_five_one_way_trips() => Assert.InRange(TripsPerStep(Varied, 4), 4, 5);

    [CaseTheory]
    [InlineData("pglib_opf_case118_ieee", 3)]
    [InlineData("pglib_opf_case1354_pegase", 8)]
    [InlineData("pglib_opf_case2000_goc", 8)]
    public void So_it_does_on_public_cases(string name, int regions) => Assert.InRange(TripsPerStep(CaseFile.Load(PublicCases.Case(name)), regions), 4, 5);

    /// <summary>An overloaded network needs shifts and restoration, for which the matrix that was factored ahead is of no use.</summary>
    [Fact]
    public void Work_done_ahead_changes_no_bit_of_an_infeasible_run() =>
        Assert.InRange(TripsPerStep(Varied with { Buses = [.. Varied.Buses.Select(bus => bus with { LoadMw = 2.5 * bus.LoadMw, LoadMvar = 2.5 * bus.LoadMvar })] }, 4), 4.5, 9);

    /// <summary>The mean, between the reports of the finish's steps. Its result must be that of threads.</summary>
    private double TripsPerStep(Network network, int regions)
    {
        var options = new OpfOptions { Regions = RegionChoice.Count(regions), Starts = 1, Threads = 1 };
        var expected = Split(network, options);
        using var cluster = new MemoryCluster(PathOf(""));
        cluster.Start([.. Enumerable.Range(1, regions)]);
        int trips = 0;
        List<int> marks = [];
        cluster.OnOrder = (agent, order) =>
        {
            trips += 2;
            return agent.Carry(order);
        };

        var result = cluster.Run(options, new Watcher(step => marks.AddRange(step.Finish > 0 ? [trips] : [])));

        Assert.Equal(expected.History, result.History);
        Assert.Equal(expected.Buses, result.Buses);
        Assert.Equal(expected.Generators, result.Generators);
        double mean = (marks[^1] - marks[0]) / (marks.Count - 1.0);
        output.WriteLine(FormattableString.Invariant($"{network.Name}: {result.Status} in {marks.Count} steps of {mean:F2} trips: {string.Join(' ', marks.Skip(1).Zip(marks, (next, last) => next - last))}"));
        return mean;
    }
}
