using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// What a region has in common with one neighbour, and the mail between them. Buses are in order of number and lines
/// in order of row, so both sides list them alike.
/// </summary>
/// <param name="Neighbour">The other region.</param>
/// <param name="OwnBuses">The region's ends of the tie-lines.</param>
/// <param name="Ghosts">The neighbour's ends.</param>
/// <param name="Branches">The AC tie-lines.</param>
/// <param name="Transfers">What devices carry between them, as places in <see cref="Device.TransfersOf"/>.</param>
internal sealed record Border(int Neighbour, int[] OwnBuses, int[] Ghosts, int[] Branches, int[] Transfers)
{
    /// <summary>What the region wrote for the neighbour in this step.</summary>
    public Message Outgoing { get; } = new("this region");

    /// <summary>What the neighbour wrote in the last step that posted mail.</summary>
    public Message Incoming { get; } = new(FormattableString.Invariant($"region {Neighbour + 1}"));

    /// <summary>A region's borders, by rising neighbour.</summary>
    public static Border[] Of(Grid grid)
    {
        var branches = Ties(Array.ConvertAll(grid.Branches, branch => (branch.From, branch.To)));
        var transfers = Ties(Array.ConvertAll(Device.TransfersOf(grid), transfer => (transfer.From, transfer.To)));
        return [.. branches.Concat(transfers).Select(ties => ties.Key).Distinct().Order().Select(neighbour =>
        {
            var ends = branches[neighbour].Concat(transfers[neighbour]).ToList();
            return new Border(
                neighbour,
                ByNumber(ends.Select(tie => tie.Own)),
                ByNumber(ends.Select(tie => tie.Ghost)),
                [.. branches[neighbour].Select(tie => tie.Index)],
                [.. transfers[neighbour].Select(tie => tie.Index)]);
        })];

        int[] ByNumber(IEnumerable<int> buses) => [.. buses.Distinct().OrderBy(bus => grid.Buses[bus].Data.Id)];

        ILookup<int, Tie> Ties((int From, int To)[] links) => Enumerable.Range(0, links.Length)
            .Where(k => grid.IsTie(links[k].From, links[k].To))
            .Select(k => new Tie(k, Math.Min(links[k].From, links[k].To), Math.Max(links[k].From, links[k].To)))
            .ToLookup(tie => grid.Buses[tie.Ghost].Region);
    }

    private sealed record Tie(int Index, int Own, int Ghost);
}
