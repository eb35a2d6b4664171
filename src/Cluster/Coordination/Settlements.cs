using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Joins the pieces of operators' own cases into islands, and leaves each island one angle reference.</summary>
internal static class Settlements
{
    /// <summary>An island's reference is the first that a case marks, in the order of the regions; or else that of its first piece.</summary>
    /// <param name="list">The tie-lines.</param>
    /// <param name="frontiers">By region.</param>
    public static Settlement[] Of(TieList list, Frontier[] frontiers)
    {
        int[] firstPiece = new int[frontiers.Length + 1];
        Dictionary<TieEnd, (int Piece, FrontierBus Bus)> ends = [];
        foreach (var (region, frontier) in frontiers.Index())
        {
            firstPiece[region + 1] = firstPiece[region] + frontier.Pieces;
            foreach (var (end, bus) in list.EndsOf(region).Zip(frontier.Ends))
            {
                ends[end] = (firstPiece[region] + bus.Piece, bus);
            }
        }

        var joined = new DisjointSets(firstPiece[^1]);
        Array.ForEach(list.Ties, tie => joined.Join(ends[tie.From].Piece, ends[tie.To].Piece));
        var leaders = ends.Values.GroupBy(end => joined.Root(end.Piece)).ToDictionary(island => island.Key, island => island.MinBy(end => (!end.Bus.HasMarkedReference, end.Piece)));
        Dictionary<int, int> islands = [];
        Berth[] berths = [.. Enumerable.Range(0, firstPiece[^1]).Select(piece =>
        {
            int root = joined.Root(piece);
            islands.TryAdd(root, islands.Count);
            return leaders.TryGetValue(root, out var leader) ? new Berth(islands[root], leader.Piece == piece, leader.Bus.AngleDeg) : new(islands[root], true, null);
        })];
        return [.. frontiers.Select((_, region) => new Settlement(berths[firstPiece[region]..firstPiece[region + 1]], Array.ConvertAll(list.FarEndsOf(region), Far)))];

        FarBus Far(TieEnd end)
        {
            var (piece, bus) = ends[end];
            return new(berths[piece].Island, berths[piece].KeepsReference && bus.IsReference, berths[piece].AngleDeg!.Value, bus.MinVoltagePu, bus.MaxVoltagePu);
        }
    }
}
