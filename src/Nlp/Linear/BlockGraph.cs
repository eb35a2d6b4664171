using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace TwoLevelAdmm.Nlp;

/// <summary>Collects which blocks of a symmetric matrix touch, and orders them to limit fill.</summary>
internal sealed class BlockGraph(int count)
{
    /// <summary>Beyond this many kept blocks, joining them all for the ordering costs more than it saves.</summary>
    private const int LargestClique = 600;

    private readonly List<(int, int)> _links = [];

    /// <summary>The blocks that are eliminated only after all their neighbours that are not late.</summary>
    public HashSet<int> Late { get; } = [];

    public void Link(int first, int second)
    {
        // Problems tend to list a link many times in a row.
        var link = (Math.Min(first, second), Math.Max(first, second));
        if (first != second && (_links.Count == 0 || _links[^1] != link))
        {
            _links.Add(link);
        }
    }

    /// <summary>Orders the blocks and finds the fill. The kept blocks come last, in the order given, and are not eliminated.</summary>
    public BlockPattern Analyse(ReadOnlySpan<int> kept)
    {
        int links = _links.Count;
        if (kept.Length <= LargestClique)
        {
            // A clique has high degrees, so minimum degree leaves it for last, as the factorization will.
            for (int i = 0; i < kept.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    Link(kept[i], kept[j]);
                }
            }
        }

        var (start, neighbours) = Adjacency();
        int[] order = count > 2
            ? AMD.Generate(new SparseMatrix(count, count, new double[neighbours.Length], neighbours, start), ColumnOrdering.MinimumDegreeAtPlusA)
            : [.. Enumerable.Range(0, count)];
        if (_links.Count > links)
        {
            _links.RemoveRange(links, _links.Count - links);
            (start, neighbours) = Adjacency();
        }

        order = Late.Count > 0 ? Delayed(order, start, neighbours) : order;
        int interior = count - kept.Length;
        int[] place = new int[count];
        Array.Fill(place, -1);
        for (int i = 0; i < kept.Length; i++)
        {
            place[kept[i]] = interior + i;
        }

        for (int i = 0, next = 0; i < count; i++)
        {
            if (place[order[i]] < 0)
            {
                place[order[i]] = next++;
            }
        }

        return new BlockPattern(place, interior, start, neighbours);
    }

    /// <summary>Finds the fill when the blocks are eliminated as they are numbered.</summary>
    public BlockPattern AnalyseInOrder()
    {
        var (start, neighbours) = Adjacency();
        return new([.. Enumerable.Range(0, count)], count, start, neighbours);
    }

    private int[] Delayed(int[] order, int[] start, int[] neighbours)
    {
        int[] turn = new int[count];
        for (int i = 0; i < count; i++)
        {
            turn[order[i]] = 2 * i;
        }

        foreach (int block in Late)
        {
            turn[block] = neighbours[start[block]..start[block + 1]].Where(other => !Late.Contains(other)).Select(other => turn[other] + 1).Append(turn[block]).Max();
        }

        return [.. order.Take(count).OrderBy(block => turn[block])];
    }

    /// <summary>Each block's neighbours, sorted and without repeats.</summary>
    private (int[] Start, int[] Neighbours) Adjacency()
    {
        int[] start = new int[count + 1];
        foreach (var (low, high) in _links)
        {
            start[low + 1]++;
            start[high + 1]++;
        }

        Sparse.Accumulate(start);
        int[] next = [.. start];
        int[] unsorted = new int[start[count]];
        foreach (var (low, high) in _links)
        {
            unsorted[next[low]++] = high;
            unsorted[next[high]++] = low;
        }

        // Transposing a symmetric pattern sorts it, and brings repeats together.
        start.CopyTo(next, 0);
        int[] sorted = new int[unsorted.Length];
        for (int node = 0; node < count; node++)
        {
            foreach (int other in unsorted.AsSpan(start[node]..start[node + 1]))
            {
                if (next[other] == start[other] || sorted[next[other] - 1] != node)
                {
                    sorted[next[other]++] = node;
                }
            }
        }

        int total = 0;
        for (int node = 0; node < count; node++)
        {
            int first = start[node];
            start[node] = total;
            for (int e = first; e < next[node]; e++)
            {
                sorted[total++] = sorted[e];
            }
        }

        start[count] = total;
        return (start, sorted[..total]);
    }
}
