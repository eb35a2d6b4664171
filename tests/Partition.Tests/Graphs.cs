namespace TwoLevelAdmm.Partition.Tests;

/// <summary>Graphs of known shape, and measures of a split that share no code with the partitioner.</summary>
internal static class Graphs
{
    public static Edge[] Path(int count, int first = 0) => [.. Enumerable.Range(first, count - 1).Select(v => new Edge(v, v + 1))];

    public static Edge[] Grid(int side) =>
    [
        .. Enumerable.Range(0, side).SelectMany(row => Path(side, row * side)),
        .. Enumerable.Range(0, side * (side - 1)).Select(v => new Edge(v, v + side)),
    ];

    /// <summary>Any mix of islands, isolated vertices, loops, parallel edges and weightless edges.</summary>
    public static Edge[] Arbitrary(Random random, int count) =>
        [.. Enumerable.Range(0, random.Next(3 * count)).Select(_ => new Edge(random.Next(count), random.Next(count), random.Next(300)))];

    public static double Cut(Edge[] edges, int[] partOf) => edges.Where(e => partOf[e.From] != partOf[e.To]).Sum(e => e.Weight);

    public static void AssertValid(int[] partOf, int parts, long cap, int[]? weights = null)
    {
        Assert.Equal(Enumerable.Range(0, parts), partOf.Distinct().Order());
        Assert.InRange(partOf.Index().GroupBy(v => v.Item).Max(part => part.Sum(v => weights?[v.Index] ?? 1L)), 0, cap);
    }
}
