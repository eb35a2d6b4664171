using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// Gives the results of operators' own cases one numbering, so that they can be joined. Buses take
/// <see cref="TieList.Numbering"/>, rows run on from region to region, and the tie-lines come last, in the order of their file.
/// </summary>
internal static class CommonNumbering
{
    /// <summary>Null if the bus numbers leave no room.</summary>
    public static ResultShare[]? Of(ResultShare[] shares, TieList list)
    {
        if (list.Numbering([.. shares.SelectMany(share => share.Result.Buses.Select(bus => bus.Id))]) is not { } number)
        {
            return null;
        }

        int[] lastRows = new int[Device.Listed.Length];
        int places = 0;
        ResultShare[] inner = [.. shares.Select(Inner)];
        int[] lines = [.. list.Ties.Select(tie => tie.Line).Order()];
        int firstTie = lastRows[Array.IndexOf(Device.Listed, Device.Branches)] + 1;
        return [.. inner.Select((share, region) => share with { Result = share.Result with { Branches = [.. share.Result.Branches, .. Ties(region)] } })];

        // An agent lists its tie-lines last, in the list's order.
        IEnumerable<BranchResult> Ties(int region) => list.TiesOf(region).Zip(
            shares[region].Result.Branches.TakeLast(list.TiesOf(region).Count()),
            (tie, flow) => flow with { Row = firstTie + Array.BinarySearch(lines, tie.Line), From = number(tie.From), To = number(tie.To) });

        ResultShare Inner(ResultShare share, int region)
        {
            string name = list.Regions[region];
            var result = share.Result with
            {
                Buses = [.. share.Result.Buses.Select(bus => bus with { Id = number(new(name, bus.Id)) })],
                Branches = [.. share.Result.Branches.SkipLast(list.TiesOf(region).Count())],
            };
            foreach (var (k, kind) in Device.Listed.Index())
            {
                int ends = kind.IsLink ? 2 : 1;
                double[][] rows = [.. kind.Rows(result).Select(row => (double[])[lastRows[k] + row[0], .. row[1..(1 + ends)].Select(bus => number(new(name, (int)bus))), .. row[(1 + ends)..]])];
                (result, lastRows[k]) = (kind.WithRows(result, rows), rows is [.., var last] ? (int)last[0] : lastRows[k]);
            }

            return share with { Result = result, Positions = Array.ConvertAll(share.Positions, _ => places++) };
        }
    }
}
