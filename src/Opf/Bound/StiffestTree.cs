namespace TwoLevelAdmm.Opf;

/// <summary>A spanning tree of each island, made of the pairs of least impedance.</summary>
internal static class StiffestTree
{
    /// <summary>For each bus, the pair that leads towards its tree's root; −1 at a root.</summary>
    public static int[] Parents(Grid grid, List<BusPair> pairs)
    {
        var touching = Enumerable.Range(0, pairs.Count).SelectMany(k => new[] { (Bus: pairs[k].From, Pair: k), (Bus: pairs[k].To, Pair: k) }).ToLookup(end => end.Bus, end => end.Pair);
        int[] parents = new int[grid.Buses.Length];
        bool[] reached = new bool[parents.Length];
        var frontier = new PriorityQueue<(int Bus, int Pair), double>();

        // A root's balance rows have only its units to pivot on, so the widest range of output makes the best root.
        var roots = grid.Units.OrderByDescending(unit => Math.Min(unit.Data.MaxMw - unit.Data.MinMw, unit.Data.MaxMvar - unit.Data.MinMvar)).Select(unit => unit.Bus);
        foreach (int root in roots.Concat(Enumerable.Range(0, parents.Length)))
        {
            frontier.Enqueue((root, -1), 0);
            while (frontier.TryDequeue(out var next, out _))
            {
                if (!reached[next.Bus])
                {
                    (reached[next.Bus], parents[next.Bus]) = (true, next.Pair);
                    foreach (int k in touching[next.Bus])
                    {
                        frontier.Enqueue((pairs[k].From + pairs[k].To - next.Bus, k), pairs[k].ImpedancePu);
                    }
                }
            }
        }

        return parents;
    }
}
