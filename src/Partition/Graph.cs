using static System.FormattableString;

namespace TwoLevelAdmm.Partition;

/// <summary>An undirected graph with vertex and edge weights. It is immutable, so threads may share it.</summary>
public sealed class Graph
{
    /// <summary>Builds a graph. Parallel edges add up, and self loops are ignored, since no split cuts them.</summary>
    /// <param name="vertexCount">The number of vertices.</param>
    /// <param name="edges">Each edge once, in either direction.</param>
    /// <param name="vertexWeights">One weight per vertex, none negative; or empty, for a weight of 1 each.</param>
    /// <exception cref="ArgumentException">An edge ends outside the graph, or a weight is missing, negative or not finite.</exception>
    public Graph(int vertexCount, ReadOnlySpan<Edge> edges, ReadOnlySpan<int> vertexWeights = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(vertexCount);
        CheckVertexWeights(vertexCount, vertexWeights);
        CheckEdges(vertexCount, edges);
        Adjacency = Adjacency.FromEdges(vertexCount, edges, vertexWeights);
    }

    /// <summary>The number of vertices.</summary>
    public int VertexCount => Adjacency.VertexCount;

    internal Adjacency Adjacency { get; }

    private static void CheckVertexWeights(int vertexCount, ReadOnlySpan<int> vertexWeights)
    {
        if (!vertexWeights.IsEmpty && vertexWeights.Length != vertexCount)
        {
            throw new ArgumentException(Invariant($"There are {vertexWeights.Length} vertex weights for {vertexCount} vertices."), nameof(vertexWeights));
        }

        for (int v = 0; v < vertexWeights.Length; v++)
        {
            if (vertexWeights[v] < 0)
            {
                throw new ArgumentException(Invariant($"Vertex {v} has the negative weight {vertexWeights[v]}."), nameof(vertexWeights));
            }
        }
    }

    private static void CheckEdges(int vertexCount, ReadOnlySpan<Edge> edges)
    {
        for (int e = 0; e < edges.Length; e++)
        {
            (int from, int to, double weight) = edges[e];
            if ((uint)from >= (uint)vertexCount || (uint)to >= (uint)vertexCount)
            {
                throw new ArgumentException(Invariant($"Edge {e} joins {from} and {to}, but the graph has {vertexCount} vertices, counted from 0."), nameof(edges));
            }

            if (!double.IsFinite(weight) || weight < 0)
            {
                throw new ArgumentException(Invariant($"Edge {e} has the weight {weight}; it must be finite and not negative."), nameof(edges));
            }
        }
    }
}
