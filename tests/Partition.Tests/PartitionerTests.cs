namespace TwoLevelAdmm.Partition.Tests;

public class PartitionerTests
{
    [Fact]
    public void A_ring_of_cliques_is_cut_between_the_cliques()
    {
        const int Cliques = 7, Size = 40, Count = Cliques * Size;
        Edge[] edges =
        [
            .. Enumerable.Range(0, Count).SelectMany(v => Enumerable.Range(v - (v % Size), v % Size).Select(u => new Edge(u, v))),
            .. Enumerable.Range(0, Cliques).Select(c => new Edge(c * Size, ((c * Size) + Size + 1) % Count)),
        ];

        Assert.Equal(Cliques, Graphs.Cut(edges, Partitioner.Split(new Graph(Count, edges), Cliques)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(30)]
    public void One_pass_cuts_a_path_into_connected_parts(int parts)
    {
        Edge[] edges = Graphs.Path(3000);

        int[] partOf = Partitioner.Split(new Graph(3000, edges), parts, new() { Effort = 1, Imbalance = 0.1 });

        Assert.Equal(parts - 1, Graphs.Cut(edges, partOf));
    }

    [Fact]
    public void A_grid_is_cut_nearly_as_well_as_by_straight_lines()
    {
        Edge[] edges = Graphs.Grid(60);

        Assert.InRange(Graphs.Cut(edges, Partitioner.Split(new Graph(3600, edges), 9)), 0, 1.15 * 4 * 60);
    }

    [Theory]
    [InlineData(1e-310)]
    [InlineData(1)]
    [InlineData(1e307)]
    public void The_lightest_edge_is_cut_at_any_scale(double scale)
    {
        Edge[] edges = [.. Graphs.Path(100).Select(e => e with { Weight = (e.From == 41 ? 9 : 10) * scale })];

        int[] partOf = Partitioner.Split(new Graph(100, edges), 2, new() { Imbalance = 0.2 });

        Assert.Equal(41, Assert.Single(edges, e => partOf[e.From] != partOf[e.To]).From);
    }

    [Fact]
    public void Parts_are_balanced_by_vertex_weight()
    {
        int[] partOf = Partitioner.Split(new Graph(6, Graphs.Path(6), [5, 1, 1, 1, 1, 1]), 2);

        Assert.Single(partOf, part => part == partOf[0]);
    }

    [Fact]
    public void Islands_that_fit_are_not_cut()
    {
        Edge[] edges = [.. Enumerable.Range(0, 8).SelectMany(island => Graphs.Path(100, 100 * island))];

        int[] partOf = Partitioner.Split(new Graph(840, edges), 4);

        Graphs.AssertValid(partOf, 4, cap: 216);
        Assert.Equal(0, Graphs.Cut(edges, partOf));
    }

    [Fact]
    public void A_star_keeps_as_many_leaves_at_its_hub_as_the_cap_allows()
    {
        Edge[] edges = [.. Enumerable.Range(1, 1999).Select(leaf => new Edge(0, leaf))];

        int[] partOf = Partitioner.Split(new Graph(2000, edges), 8, new() { MaxPartWeight = 300 });

        Graphs.AssertValid(partOf, 8, cap: 300);
        Assert.Equal(1700, Graphs.Cut(edges, partOf));
    }

    [Fact]
    public void Every_part_count_up_to_the_vertex_count_can_be_met_exactly()
    {
        var graph = new Graph(64, Graphs.Grid(8));
        for (int parts = 1; parts <= 64; parts++)
        {
            Graphs.AssertValid(Partitioner.Split(graph, parts, new() { Imbalance = 0 }), parts, cap: (64 + parts - 1) / parts);
        }
    }

    [Fact]
    public void Thousands_of_small_parts_stay_compact()
    {
        Edge[] edges = Graphs.Grid(173);

        int[] partOf = Partitioner.Split(new Graph(173 * 173, edges), 2400, new() { Effort = 1, Imbalance = 0.1 });

        // A tile of 3 by 4 vertices keeps 17 edges inside it.
        Graphs.AssertValid(partOf, 2400, cap: 13);
        Assert.InRange(Graphs.Cut(edges, partOf), 0, edges.Length - (2400 * 16));
    }

    [Fact]
    public void Uneven_weights_under_a_tight_cap_do_not_scatter_the_parts()
    {
        var random = new Random(1);
        int[] weights = [.. Enumerable.Range(0, 3600).Select(_ => random.Next(1, 100))];
        int cap = (weights.Sum() / 36) + 2;
        Edge[] edges = Graphs.Grid(60);

        int[] partOf = Partitioner.Split(new Graph(3600, edges, weights), 36, new() { MaxPartWeight = cap });

        Graphs.AssertValid(partOf, 36, cap, weights);
        Assert.InRange(Graphs.Cut(edges, partOf), 0, 2 * 10 * 60);
    }

    [Fact]
    public void The_seed_decides_the_split()
    {
        var graph = new Graph(900, Graphs.Grid(30));
        int[] Split(int seed) => Partitioner.Split(graph, 7, new() { Seed = seed });

        Assert.Equal(Split(1), Split(1));
        Assert.NotEqual(Split(1), Split(2));
    }

    [Theory]
    [InlineData(new[] { 1, 1, 1, 1, 1 }, 2, "must be at least 3")]
    [InlineData(new[] { 5, 1, 1 }, 4, "A vertex weighs 5")]
    [InlineData(new[] { 2, 2, 2 }, 3, "no way to pack")]
    public void An_impossible_cap_is_refused_with_its_cause(int[] weights, int cap, string cause)
    {
        var graph = new Graph(weights.Length, Graphs.Path(weights.Length), weights);

        var error = Assert.Throws<ArgumentException>("options", () => Partitioner.Split(graph, 2, new() { MaxPartWeight = cap }));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_impossible_imbalance_gives_the_nearest_split() =>
        Graphs.AssertValid(Partitioner.Split(new Graph(3, Graphs.Path(3), [2, 2, 2]), 2), 2, cap: 4, [2, 2, 2]);

    [Theory]
    [InlineData(0, 0.1, 1)]
    [InlineData(5, 0.1, 1)]
    [InlineData(2, -0.1, 1)]
    [InlineData(2, double.NaN, 1)]
    [InlineData(2, 0.1, 0)]
    public void Arguments_out_of_range_are_refused(int parts, double imbalance, int effort) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Partitioner.Split(new Graph(4, []), parts, new() { Imbalance = imbalance, Effort = effort }));

    [Fact]
    public void Cancellation_stops_a_search_under_way()
    {
        var graph = new Graph(900, Graphs.Grid(30));
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));

        Assert.Throws<OperationCanceledException>(() => Partitioner.Split(graph, 7, new() { Effort = int.MaxValue }, source.Token));
    }
}
