namespace TwoLevelAdmm.Partition;

/// <summary>The initial partition: halves the graph, by a multilevel pass of its own, until there are enough parts.</summary>
internal sealed class RecursiveBisection(Coarsener coarsener, PairRefiner pairs, SplitMix random)
{
    /// <summary>Halves are grown on a graph of about this many vertices.</summary>
    private const int CoarsestCount = 20;

    /// <summary>One random start is grown per this many vertices of that graph, since a tiny graph has few different halves.</summary>
    private const int VerticesPerGrowth = 8;

    /// <summary>Bounds the starts where coarsening has stalled and left a large graph.</summary>
    private const int MaxGrowths = 4;

    /// <summary>Later refinement passes find almost nothing.</summary>
    private const int MaxPasses = 3;

    /// <summary>The part of each vertex. Parts may be empty or somewhat over the cap.</summary>
    public int[] Split(Adjacency graph, int parts, long cap)
    {
        var partOf = new int[graph.VertexCount];
        if (parts == 1)
        {
            return partOf;
        }

        if (parts >= graph.VertexCount)
        {
            return Indices.Identity(graph.VertexCount);
        }

        int[] partsOfSide = [parts / 2, parts - (parts / 2)];
        long[] caps = SideCaps(graph.TotalWeight, partsOfSide, cap);

        // A second coarsening finds more than further starts on the first would.
        Assignment halves = Assignment.Better(Bisect(graph, caps), Bisect(graph, caps));
        (int[] start, int[] members) = Indices.GroupBy(halves.PartOf, 2);
        for (int side = 0; side < 2; side++)
        {
            int[] vertices = members.AsSpan(start[side], start[side + 1] - start[side]).ToArray();
            int[] inner = Split(graph.Subgraph(vertices), partsOfSide[side], cap);
            for (int i = 0; i < vertices.Length; i++)
            {
                partOf[vertices[i]] = (side * partsOfSide[0]) + inner[i];
            }
        }

        return partOf;
    }

    /// <summary>Each side may take its share of the weight and some of its slack. The rest is kept for the halvings to come.</summary>
    private static long[] SideCaps(long totalWeight, int[] partsOfSide, long cap)
    {
        double mean = (double)totalWeight / (partsOfSide[0] + partsOfSide[1]);
        var caps = new long[2];
        for (int side = 0; side < 2; side++)
        {
            int halvings = 1 + Math.ILogB((2.0 * partsOfSide[side]) - 1);
            caps[side] = (long)Math.Ceiling(partsOfSide[side] * (mean + (Math.Max(0, cap - mean) / halvings)));
        }

        return caps;
    }

    private Assignment Bisect(Adjacency graph, long[] caps)
    {
        Level level = coarsener.Coarsen(graph, CoarsestCount);
        int growths = Math.Min(MaxGrowths, 1 + (level.Graph.VertexCount / VerticesPerGrowth));
        Assignment best = Grow(level.Graph, CapsAt(level, caps));
        for (int growth = 1; growth < growths; growth++)
        {
            best = Assignment.Better(best, Grow(level.Graph, CapsAt(level, caps)));
        }

        Refine(best);
        for (; level.Finer is not null; level = level.Finer)
        {
            best = new Assignment(level.Finer.Graph, Indices.Gather(best.PartOf, level.ClusterOf), CapsAt(level.Finer, caps));
            Refine(best);
        }

        return best;
    }

    private static long[] CapsAt(Level level, long[] caps) => [caps[0] + level.Leeway, caps[1] + level.Leeway];

    /// <summary>Starts with everything in side 0, whose overload drives the refiner to grow side 1 around a random vertex.</summary>
    private Assignment Grow(Adjacency graph, long[] caps)
    {
        var split = new Assignment(graph, new int[graph.VertexCount], caps);
        foreach (int vertex in random.VisitingOrder(graph.VertexCount))
        {
            // A further start is needed whenever side 1 has swallowed a whole island.
            if (split.Sizes[1] > 0 && (split.Room(0) >= 0 || split.Room(1) <= 0 || split.Sizes[0] == 1))
            {
                break;
            }

            if (split.PartOf[vertex] == 1 || graph.VertexWeights[vertex] > split.Room(1))
            {
                continue;
            }

            split.Move(vertex, 1);
            pairs.Improve(split, 0, 1, new ReadOnlySpan<int>(in vertex));
        }

        return split;
    }

    private void Refine(Assignment split)
    {
        int[] all = Indices.Identity(split.Graph.VertexCount);
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            if (!pairs.Improve(split, 0, 1, all))
            {
                break;
            }
        }
    }
}
