namespace TwoLevelAdmm.Partition.Tests;

public class GraphTests
{
    [Theory]
    [InlineData(0, 3, 1)]
    [InlineData(-1, 2, 1)]
    [InlineData(0, 1, -1)]
    [InlineData(0, 1, double.NaN)]
    [InlineData(0, 1, double.PositiveInfinity)]
    public void A_bad_edge_is_refused_by_its_index(int from, int to, double weight)
    {
        var error = Assert.Throws<ArgumentException>("edges", () => new Graph(3, [new(0, 1), new(from, to, weight)]));
        Assert.StartsWith("Edge 1 ", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Missing_or_negative_vertex_weights_are_refused()
    {
        Assert.Throws<ArgumentException>("vertexWeights", () => new Graph(3, [], [1, 1]));
        Assert.Throws<ArgumentException>("vertexWeights", () => new Graph(3, [], [1, -1, 1]));
    }

    [Fact]
    public void The_vertex_count_may_be_zero_but_not_negative()
    {
        Assert.Equal(0, new Graph(0, []).VertexCount);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Graph(-1, []));
    }

    [Fact]
    public void Parallel_edges_add_up_and_loops_vanish()
    {
        Adjacency graph = new Graph(3, [new(0, 1), new(1, 0, 2), new(1, 1, 1e300), new(1, 2)]).Adjacency;

        Assert.Equal([0, 2], graph.ArcsOf(1).ToArray().Select(arc => arc.To).Order());
        Assert.Equal(3 * graph.ArcsOf(2)[0].Weight, graph.ArcsOf(0)[0].Weight);
    }
}
