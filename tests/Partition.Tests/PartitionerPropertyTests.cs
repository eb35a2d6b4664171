namespace TwoLevelAdmm.Partition.Tests;

public class PartitionerPropertyTests
{
    [Fact]
    public void Unit_weights_always_meet_the_imbalance_with_no_part_empty() => ForSeeds(300, random =>
    {
        int count = random.Next(1, 500), parts = random.Next(1, 1 + Math.Max(1, count >> random.Next(7)));
        var options = new PartitionOptions { Imbalance = random.Next(4) * random.NextDouble() / 4, Seed = random.Next(), Effort = random.Next(1, 3) };

        int[] partOf = Partitioner.Split(new Graph(count, Graphs.Arbitrary(random, count)), parts, options);

        Assert.Equal(count, partOf.Length);
        Graphs.AssertValid(partOf, parts, Math.Max((count + parts - 1) / parts, (long)((1 + options.Imbalance) * count / parts)));
    });

    [Fact]
    public void A_small_graph_is_refused_only_when_no_split_meets_the_cap() => ForSeeds(500, random =>
    {
        int count = random.Next(3, 10), parts = random.Next(2, 4);
        int[] weights = [.. Enumerable.Range(0, count).Select(_ => random.Next(20))];
        var graph = new Graph(count, Graphs.Arbitrary(random, count), weights);
        int least = LeastCap(weights, new int[parts]);

        Graphs.AssertValid(Partitioner.Split(graph, parts, new() { MaxPartWeight = least }), parts, least, weights);
        Assert.Throws<ArgumentException>(() => Partitioner.Split(graph, parts, new() { MaxPartWeight = least - 1 }));
    });

    [Fact]
    public void Zero_and_huge_vertex_weights_leave_no_part_empty() => ForSeeds(150, random =>
    {
        int count = random.Next(2, 500), parts = random.Next(1, 1 + Math.Max(1, count >> random.Next(7)));
        double zeroShare = random.Next(5) / 4.0;
        int[] weights = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < zeroShare ? 0 : int.MaxValue >> random.Next(31))];

        int[] partOf = Partitioner.Split(new Graph(count, Graphs.Arbitrary(random, count), weights), parts, new() { Effort = 2 });

        Graphs.AssertValid(partOf, parts, (long)(1.03 * weights.Sum(w => (long)w) / parts) + weights.Max(), weights);
    });

    [Fact]
    public void More_effort_never_cuts_more() => ForSeeds(30, random =>
    {
        Edge[] edges = [.. Graphs.Arbitrary(random, 400).Select(e => e with { Weight = e.Weight + 1 })];
        var graph = new Graph(400, edges);
        int parts = random.Next(2, 30);

        double[] cuts = [.. Enumerable.Range(1, 3).Select(effort => Graphs.Cut(edges, Partitioner.Split(graph, parts, new() { Effort = effort })))];

        Assert.Equal(cuts.OrderDescending(), cuts);
    });

    /// <summary>The least possible weight of the heaviest part, by trying every assignment.</summary>
    private static int LeastCap(ReadOnlySpan<int> weights, int[] loads)
    {
        if (weights.IsEmpty)
        {
            return loads.Max();
        }

        int least = int.MaxValue;
        for (int part = 0; part < loads.Length; part++)
        {
            loads[part] += weights[0];
            least = Math.Min(least, LeastCap(weights[1..], loads));
            loads[part] -= weights[0];
        }

        return least;
    }

    private static void ForSeeds(int count, Action<Random> check) => Assert.All(Enumerable.Range(0, count), seed => check(new Random(seed)));
}
