namespace TwoLevelAdmm.Partition;

/// <summary>The last resort for uneven vertex weights under a tight cap: fits the weights and ignores the edges.</summary>
internal static class BinPacking
{
    /// <summary>Packing is NP-hard, so the search gives up after this many steps more than a greedy packing may need.</summary>
    private const long SpareSteps = 20_000_000;

    /// <summary>First fit by decreasing weight, with backtracking. Parts may be left empty.</summary>
    /// <returns>The part of each vertex, or null if no packing was found.</returns>
    public static int[]? Pack(Adjacency graph, int parts, long cap, CancellationToken cancellationToken)
    {
        var heaviest = new MaxHeap(graph.VertexCount);
        for (int v = 0; v < graph.VertexCount; v++)
            heaviest.Set(v, graph.VertexWeights[v]);
        var order = new int[graph.VertexCount];
        for (int i = 0; i < order.Length; i++)
            order[i] = heaviest.Pop();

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
                    return null;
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
                    return Indices.Scatter(placed, order, order.Length);

                // Vertices of equal weight are alike too, so they go to parts in rising order.
                if (graph.VertexWeights[order[i]] != weight)
                    part = 0;
            }
        }

        return null;
    }
}
