namespace TwoLevelAdmm.Partition;

/// <summary>One call's search: multilevel passes, each later one crossed with the best split so far.</summary>
internal sealed class MultilevelSearch
{
    /// <summary>The initial partition is made on a graph with about this many vertices per part.</summary>
    private const int CoarseVerticesPerPart = 20;

    /// <summary>With few parts, a graph this small is quick to split and still shows where the thin places are.</summary>
    private const int MinCoarseVertices = 200;

    /// <summary>In a crossing, a cluster may weigh this share of the cap: anything heavier could seldom move.</summary>
    private const double CrossingClusterShare = 1.0 / 3;

    /// <summary>A stray piece may overfill its new part by this share of the cap. Shedding more than that spoils the cut.</summary>
    private const double StrayOverfillShare = 0.1;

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

    /// <summary>The best split found. Only uneven vertex weights can leave it over the cap.</summary>
    /// <param name="passes">The number of multilevel passes.</param>
    /// <param name="capIsHard">Whether to give up a good cut, if nothing else meets the cap.</param>
    public Assignment Run(int passes, bool capIsHard)
    {
        Assignment best = FreshPass();
        if (capIsHard && best.Overload() > 0 && BinPacking.Pack(graph, parts, cap, cancellationToken) is int[] packed)
            best = Mend(new Assignment(graph, packed, Caps(cap)));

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
        int coarseCount = (int)Math.Min(graph.VertexCount, Math.Max(MinCoarseVertices, (long)CoarseVerticesPerPart * parts));
        Level coarsest = coarsener.Coarsen(graph, coarseCount);
        return Uncoarsen(coarsest, bisection.Split(coarsest.Graph, parts, cap));
    }

    /// <summary>Coarsens without contracting an edge that either split cuts, so that refining one can adopt borders of the other.</summary>
    private Assignment Cross(Assignment start, Assignment other)
    {
        (int[] cellOf, int cells) = graph.Pieces(start.PartOf, other.PartOf);
        Level coarsest = coarsener.Coarsen(graph, parts, (long)(cap * CrossingClusterShare), cellOf);
        return Uncoarsen(coarsest, Indices.Gather(Indices.Scatter(start.PartOf, cellOf, cells), coarsest.GroupOf!));
    }

    private Assignment Uncoarsen(Level level, int[] partOf)
    {
        while (true)
        {
            var split = new Assignment(level.Graph, partOf, Caps(cap + level.Leeway));
            Repairs.FillEmptyParts(split);
            Repairs.JoinStrayPieces(split, (long)(cap * StrayOverfillShare));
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

        if (split.Overload() > 0)
            split = Assignment.Better(split, Mend(BinPacking.Resettle(split)));
        Repairs.JoinStrayPieces(split, overfill: 0);
        return split;
    }

    /// <summary>Makes a split of a packing, which has paid no heed to edges or to empty parts.</summary>
    private Assignment Mend(Assignment packing)
    {
        Repairs.FillEmptyParts(packing);
        refiner.Refine(packing);
        return packing;
    }

    private long[] Caps(long each)
    {
        var caps = new long[parts];
        caps.AsSpan().Fill(each);
        return caps;
    }
}
