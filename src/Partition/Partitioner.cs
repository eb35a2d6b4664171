using static System.FormattableString;

namespace TwoLevelAdmm.Partition;

/// <summary>Multilevel k-way graph partitioning.</summary>
public static class Partitioner
{
    /// <summary>
    /// Splits a graph into parts of bounded weight, cutting as little edge weight as it can find.
    /// No part is empty. Connected parts are preferred, but not guaranteed. Runs on the calling thread.
    /// </summary>
    /// <param name="graph">The graph to split.</param>
    /// <param name="parts">The number of parts, from 1 to the number of vertices.</param>
    /// <param name="options">The balance, seed and effort; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The part of each vertex, from 0 to <paramref name="parts"/> − 1.</returns>
    /// <exception cref="ArgumentException">
    /// An argument is out of range, or the vertices cannot be fitted under <see cref="PartitionOptions.MaxPartWeight"/>.
    /// </exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public static int[] Split(Graph graph, int parts, PartitionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        options ??= new PartitionOptions();
        Adjacency adjacency = graph.Adjacency;
        Check(adjacency, parts, options);
        cancellationToken.ThrowIfCancellationRequested();

        if (parts == 1)
        {
            return new int[graph.VertexCount];
        }

        if (parts == graph.VertexCount)
        {
            return Indices.Identity(parts);
        }

        long cap = Cap(adjacency, parts, options);
        var search = new MultilevelSearch(adjacency, parts, cap, options.Seed, cancellationToken);
        Assignment best = search.Run(options.Effort, capIsHard: options.MaxPartWeight is not null);
        if (options.MaxPartWeight is not null && best.Overload() > 0)
        {
            throw new ArgumentException(
                Invariant($"Found no way to pack the vertex weights into {parts} parts of at most {cap}. Raise the cap or the number of parts."),
                nameof(options));
        }

        return best.PartOf;
    }

    private static void Check(Adjacency graph, int parts, PartitionOptions options)
    {
        if (parts < 1 || parts > graph.VertexCount)
        {
            throw new ArgumentOutOfRangeException(nameof(parts), Invariant($"Cannot split {graph.VertexCount} vertices into {parts} parts with none empty."));
        }

        if (!double.IsFinite(options.Imbalance) || options.Imbalance < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(options), Invariant($"Imbalance is {options.Imbalance}; it must be finite and not negative."));
        }

        if (options.Effort < 1)
        {
            throw new ArgumentOutOfRangeException(nameof(options), Invariant($"Effort is {options.Effort}; it must be at least 1."));
        }

        if (options.MaxPartWeight is not int cap)
        {
            return;
        }

        if ((long)cap * parts < graph.TotalWeight)
        {
            throw new ArgumentException(
                Invariant($"{parts} parts of at most {cap} cannot hold a total weight of {graph.TotalWeight}. The cap must be at least {LeastCap(graph, parts)}."),
                nameof(options));
        }

        if (cap < graph.HeaviestVertex)
        {
            throw new ArgumentException(Invariant($"A vertex weighs {graph.HeaviestVertex}, more than the cap of {cap} on a part."), nameof(options));
        }
    }

    private static long Cap(Adjacency graph, int parts, PartitionOptions options)
    {
        double wanted = options.MaxPartWeight ?? (1 + options.Imbalance) * graph.TotalWeight / parts;
        return Math.Max((long)Math.Min(wanted, graph.TotalWeight), LeastCap(graph, parts));
    }

    private static long LeastCap(Adjacency graph, int parts) => Math.Max((graph.TotalWeight + parts - 1) / parts, graph.HeaviestVertex);
}
