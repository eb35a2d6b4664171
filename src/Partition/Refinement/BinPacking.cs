namespace TwoLevelAdmm.Partition;

/// <summary>The last resorts for uneven vertex weights under a tight cap: they fit the weights and ignore the edges.</summary>
internal static class BinPacking
{
    /// <summary>Packing is NP-hard, so the search gives up after this many steps more than a greedy packing may need.</summary>
    private const long SpareSteps = 20_000_000;

    /// <summary>
    /// Settles the vertices by decreasing weight, each in its own part if it still fits. A vertex that does not
    /// displaces lighter ones elsewhere, until they are light enough for the gaps. Most of the split survives.
    /// </summary>
    /// <returns>The new split, which may still be overloaded, and may have empty parts.</returns>
    public static Assignment Resettle(Assignment original)
    {
        var split = new Assignment(original.Graph, original.PartOf.AsSpan().ToArray(), original.Caps);
        long[] unsettled = split.Caps.AsSpan().ToArray();
        MaxHeap byRoom = new(split.PartCount), byUnsettled = new(split.PartCount);
        for (int part = 0; part < split.PartCount; part++)
        {
            byRoom.Set(part, split.Room(part));
            byUnsettled.Set(part, unsettled[part]);
        }

        foreach (int vertex in HeaviestFirst(split.Graph))
        {
            long weight = split.Graph.VertexWeights[vertex];
            int home = split.PartOf[vertex], part = home;
            if (weight > unsettled[home])
            {
                part = weight <= unsettled[byRoom.Top] ? byRoom.Top : byUnsettled.Top;
                split.Move(vertex, part);
                byRoom.Set(home, split.Room(home));
                byRoom.Set(part, split.Room(part));
            }

            unsettled[part] -= weight;
            byUnsettled.Set(part, unsettled[part]);
        }

        return split;
    }

    /// <summary>First fit by decreasing weight, with backtracking. Parts may be left empty.</summary>
    /// <returns>The part of each vertex, or null if no packing was found.</returns>
    public static int[]? Pack(Adjacency graph, int parts, long cap, CancellationToken cancellationToken)
    {
        int[] order = HeaviestFirst(graph);
        var loads = new long[parts];
        var placed = new int[order.Length];
        long steps = SpareSteps + ((long)order.Length * parts);
        for (int i = 0, part = 0; steps > 0; steps--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            long weight = graph.VertexWeights[order[i]];
            if (part == parts)
            {
                if (--i < 0)
                {
                    return null;
                }

                loads[placed[i]] -= graph.VertexWeights[order[i]];

                // Parts fill in order and empty parts are alike: if one of them failed, so would the rest.
                part = loads[placed[i]] == 0 ? parts : placed[i] + 1;
            }
            else if (loads[part] + weight > cap)
            {
                part++;
            }
            else
            {
                loads[part] += weight;
                placed[i++] = part;
                if (i == order.Length)
                {
                    return Indices.Scatter(placed, order, order.Length);
                }

                // Vertices of equal weight are alike too, so they go to parts in rising order.
                if (graph.VertexWeights[order[i]] != weight)
                {
                    part = 0;
                }
            }
        }

        return null;
    }

    private static int[] HeaviestFirst(Adjacency graph)
    {
        var heap = new MaxHeap(graph.VertexCount);
        for (int v = 0; v < graph.VertexCount; v++)
        {
            heap.Set(v, graph.VertexWeights[v]);
        }

        var order = new int[graph.VertexCount];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = heap.Pop();
        }

        return order;
    }
}
