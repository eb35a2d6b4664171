namespace TwoLevelAdmm.Partition;

/// <summary>One call's search: multilevel passes, each later one crossed with the best split so far.</summary>
internal sealed class MultilevelSearch
{
    /// <summary>The initial partition is made on a graph with about this many vertices per part.</summary>
    private const int CoarseVerticesPerPart = 30;

    private readonly Adjacency graph;
    private readonly int parts;
    private readonly long cap;
    private readonly CancellationToken cancellationToken;
    private readonly Coarsener coarsener;
    private readonly RecursiveBisection bisection;
    private readonly KWayRefiner refiner;

    public MultilevelSearch(Adjacency graph, int parts, long cap, int seed, CancellationToken cancellationToken)
    {
        this.graph = graph;
        this.parts = parts;
        this.cap = cap;
        this.cancellationToken = cancellationToken;
        var random = new SplitMix(seed);
        var pairs = new PairRefiner(graph.VertexCount, random, cancellationToken);
        coarsener = new Coarsener(random);
        bisection = new RecursiveBisection(coarsener, pairs, random);
        refiner = new KWayRefiner(pairs, random);
    }

    /// <summary>The best split found. It is over the cap only if no packing of the vertex weights was found.</summary>
    public Assignment Run(int passes)
    {
        Assignment best = FreshPass();
        if (best.Overload() > 0 && BinPacking.Pack(graph, parts, cap, cancellationToken) is int[] packed)
        {
            best = new Assignment(graph, packed, Caps(cap));
            Repairs.FillEmptyParts(best);
            refiner.Refine(best);
        }

        for (int pass = 1; pass < passes; pass++)
        {
            Assignment fresh = FreshPass();
            Assignment better = Assignment.Better(best, fresh);
            best = Assignment.Better(better, Cross(better, better == best ? fresh : best));
        }

        return best;
    }

    private Assignment FreshPass()
    {
        int coarseCount = (int)Math.Min(graph.VertexCount, Math.Max(200, (long)CoarseVerticesPerPart * parts));
        Level coarsest = coarsener.Coarsen(graph, coarseCount, (long)(3 * graph.TotalWeight / coarseCount));
        return Uncoarsen(coarsest, bisection.Split(coarsest.Graph, parts, cap));
    }

    /// <summary>Coarsens without contracting an edge that either split cuts, so that refining one can adopt borders of the other.</summary>
    private Assignment Cross(Assignment start, Assignment other)
    {
        (int[] cellOf, int cells) = graph.Pieces(start.PartOf, other.PartOf);
        Level coarsest = coarsener.Coarsen(graph, parts, (long)(cap / 3), cellOf);
        return Uncoarsen(coarsest, Indices.Gather(Indices.Scatter(start.PartOf, cellOf, cells), coarsest.GroupOf!));
    }

    private Assignment Uncoarsen(Level level, int[] partOf)
    {
        while (true)
        {
            long leeway = level.Finer is null ? 0 : (long)(0.5 * graph.TotalWeight / level.Graph.VertexCount);
            var split = new Assignment(level.Graph, partOf, Caps(cap + leeway));
            Repairs.FillEmptyParts(split);
            Repairs.JoinStrayPieces(split, overfill: 0);
            refiner.Refine(split);
            if (level.Finer is null)
                return Finish(split);
            partOf = Indices.Gather(partOf, level.ClusterOf);
            level = level.Finer;
        }
    }

    private Assignment Finish(Assignment split)
    {
        if (split.Overload() > 0)
        {
            Repairs.Spill(split);
            refiner.Refine(split);
        }

        Repairs.JoinStrayPieces(split, overfill: 0);
        return split;
    }

    private long[] Caps(long each)
    {
        var caps = new long[parts];
        caps.AsSpan().Fill(each);
        return caps;
    }
}
