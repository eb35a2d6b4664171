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

    private readonly Adjacency _graph;
    private readonly int _parts;
    private readonly long _cap;
    private readonly CancellationToken _cancellationToken;
    private readonly Coarsener _coarsener;
    private readonly RecursiveBisection _bisection;
    private readonly KWayRefiner _refiner;

    public MultilevelSearch(Adjacency graph, int parts, long cap, int seed, CancellationToken cancellationToken)
    {
        _graph = graph;
        _parts = parts;
        _cap = cap;
        _cancellationToken = cancellationToken;
        var random = new SplitMix(seed);
        var pairs = new PairRefiner(graph.VertexCount, random, cancellationToken);
        _coarsener = new Coarsener(random);
        _bisection = new RecursiveBisection(_coarsener, pairs, random);
        _refiner = new KWayRefiner(pairs, random);
    }

    /// <summary>The best split found. Only uneven vertex weights can leave it over the cap.</summary>
    /// <param name="passes">The number of multilevel passes.</param>
    /// <param name="capIsHard">Whether to give up a good cut, if nothing else meets the cap.</param>
    public Assignment Run(int passes, bool capIsHard)
    {
        Assignment best = FreshPass();
        if (capIsHard && best.Overload() > 0 && BinPacking.Pack(_graph, _parts, _cap, _cancellationToken) is int[] packed)
        {
            best = Mend(new Assignment(_graph, packed, Caps(_cap)));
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
        int coarseCount = (int)Math.Min(_graph.VertexCount, Math.Max(MinCoarseVertices, (long)CoarseVerticesPerPart * _parts));
        Level coarsest = _coarsener.Coarsen(_graph, coarseCount);
        return Uncoarsen(coarsest, _bisection.Split(coarsest.Graph, _parts, _cap));
    }

    /// <summary>Coarsens without contracting an edge that either split cuts, so that refining one can adopt borders of the other.</summary>
    private Assignment Cross(Assignment start, Assignment other)
    {
        (int[] cellOf, int cells) = _graph.Pieces(start.PartOf, other.PartOf);
        Level coarsest = _coarsener.Coarsen(_graph, _parts, (long)(_cap * CrossingClusterShare), cellOf);
        return Uncoarsen(coarsest, Indices.Gather(Indices.Scatter(start.PartOf, cellOf, cells), coarsest.GroupOf!));
    }

    private Assignment Uncoarsen(Level level, int[] partOf)
    {
        while (true)
        {
            var split = new Assignment(level.Graph, partOf, Caps(_cap + level.Leeway));
            Repairs.FillEmptyParts(split);
            Repairs.JoinStrayPieces(split, (long)(_cap * StrayOverfillShare));
            _refiner.Refine(split);
            if (level.Finer is null)
            {
                return Finish(split);
            }

            partOf = Indices.Gather(partOf, level.ClusterOf);
            level = level.Finer;
        }
    }

    private Assignment Finish(Assignment split)
    {
        if (split.Overload() > 0)
        {
            Repairs.Spill(split);
            _refiner.Refine(split);
        }

        if (split.Overload() > 0)
        {
            split = Assignment.Better(split, Mend(BinPacking.Resettle(split)));
        }

        Repairs.JoinStrayPieces(split, overfill: 0);
        return split;
    }

    /// <summary>Makes a split of a packing, which has paid no heed to edges or to empty parts.</summary>
    private Assignment Mend(Assignment packing)
    {
        Repairs.FillEmptyParts(packing);
        _refiner.Refine(packing);
        return packing;
    }

    private long[] Caps(long each)
    {
        var caps = new long[_parts];
        caps.AsSpan().Fill(each);
        return caps;
    }
}
