namespace TwoLevelAdmm.Partition.Tests;

public class RefinementTests
{
    [Fact]
    public void Two_full_parts_swap_vertices()
    {
        Assignment split = PathSplit([0, 0, 1, 0, 1, 1], cap: 3);

        Refine(split);

        Assert.Equal([0, 0, 0, 1, 1, 1], split.PartOf);
    }

    [Fact]
    public void Excess_passes_through_full_parts_to_one_with_room()
    {
        Assignment split = PathSplit([0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3], cap: 3);

        Refine(split);

        Assert.Equal([0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3], split.PartOf);
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(4, 1)]
    public void A_stray_piece_joins_its_neighbour_only_if_it_fits(int cap, int expectedPart)
    {
        Assignment split = PathSplit([0, 0, 0, 1, 1, 1, 0], cap);

        Repairs.JoinStrayPieces(split, overfill: 0);

        Assert.Equal([0, 0, 0, 1, 1, 1, expectedPart], split.PartOf);
    }

    [Fact]
    public void Packing_backtracks_where_first_fit_fails()
    {
        int[] weights = [4, 4, 3, 3, 3, 3];

        int[]? partOf = BinPacking.Pack(new Graph(6, [], weights).Adjacency, 2, 10, CancellationToken.None);

        Assert.NotNull(partOf);
        Graphs.AssertValid(partOf, 2, cap: 10, weights);
    }

    private static Assignment PathSplit(int[] partOf, long cap) =>
        new(new Graph(partOf.Length, Graphs.Path(partOf.Length)).Adjacency, partOf, [.. Enumerable.Repeat(cap, partOf.Max() + 1)]);

    private static void Refine(Assignment split)
    {
        var random = new SplitMix(0);
        new KWayRefiner(new PairRefiner(split.PartOf.Length, random, CancellationToken.None), random).Refine(split);
    }
}
