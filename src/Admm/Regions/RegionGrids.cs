using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Cuts a grid into regions, and joins their results again.</summary>
internal static class RegionGrids
{
    /// <summary>Gives each region its own equipment, its tie-lines, and of their far ends only the number and the voltage limits.</summary>
    public static Grid[] Split(Grid whole, int[] regionOf)
    {
        int count = regionOf.Max() + 1;
        var buses = Lists<GridBus>(count);
        int[] local = new int[regionOf.Length];
        for (int bus = 0; bus < regionOf.Length; bus++)
        {
            local[bus] = buses[regionOf[bus]].Count;
            buses[regionOf[bus]].Add(whole.Buses[bus] with { Region = regionOf[bus] });
        }

        int[] ownCounts = Array.ConvertAll(buses, own => own.Count);
        var units = Lists<GridUnit>(count);
        foreach (var unit in whole.Units)
        {
            units[regionOf[unit.Bus]].Add(unit with { Bus = local[unit.Bus] });
        }

        Dictionary<(int Region, int Bus), int> ghosts = [];
        var branches = Share(whole.Branches, branch => branch);

        // The cost of a DC line's power is the sender's business.
        var dcLines = Share(whole.DcLines, line => line with { Cost = null });
        return [.. Enumerable.Range(0, count).Select(region => new Grid(whole.BaseMva, [.. buses[region]], ownCounts[region], [.. units[region]], [.. branches[region]], [.. dcLines[region]]))];

        List<GridLink<T>>[] Share<T>(GridLink<T>[] links, Func<T, T> forReceiver)
        {
            var shares = Lists<GridLink<T>>(count);
            foreach (var link in links)
            {
                int sender = regionOf[link.From], receiver = regionOf[link.To];
                shares[sender].Add(link with { From = local[link.From], To = IndexIn(sender, link.To) });
                if (receiver != sender)
                {
                    shares[receiver].Add(new(forReceiver(link.Data), link.Row, IndexIn(receiver, link.From), local[link.To]));
                }
            }

            return shares;
        }

        int IndexIn(int region, int bus)
        {
            if (regionOf[bus] == region)
            {
                return local[bus];
            }

            if (ghosts.TryAdd((region, bus), buses[region].Count))
            {
                var data = whole.Buses[bus].Data;
                buses[region].Add(whole.Buses[bus] with { Data = new(data.Id) { MinVoltagePu = data.MinVoltagePu, MaxVoltagePu = data.MaxVoltagePu }, Region = regionOf[bus] });
            }

            return ghosts[(region, bus)];
        }
    }

    /// <summary>Joins the regions' results. Each end of a tie-line comes from the region that owns it.</summary>
    /// <param name="parts">The regions' results.</param>
    /// <param name="orderOfBus">Sorts the buses, by their numbers.</param>
    public static GridResult Join(IReadOnlyList<GridResult> parts, Func<int, int> orderOfBus)
    {
        BusResult[] buses = [.. parts.SelectMany(part => part.Buses)];
        Array.Sort(Array.ConvertAll(buses, bus => orderOfBus(bus.Id)), buses);
        var regionOf = buses.ToDictionary(bus => bus.Id, bus => bus.Region);
        return new(
            buses,
            [.. parts.SelectMany(part => part.Generators).OrderBy(unit => unit.Row)],
            ByRow(part => part.Branches, branch => (branch.Row, branch.From), (near, far) => near with { ToRatingMultiplier = far.ToRatingMultiplier }),
            ByRow(part => part.DcLines, line => (line.Row, line.From), (near, far) =>
                near with { ToMvar = far.ToMvar, MinToMvarMultiplier = far.MinToMvarMultiplier, MaxToMvarMultiplier = far.MaxToMvarMultiplier }));

        T[] ByRow<T>(Func<GridResult, T[]> list, Func<T, (int Row, int From)> read, Func<T, T, T> join)
            where T : class
        {
            var byRow = new T?[parts.SelectMany(list).Select(item => read(item).Row).DefaultIfEmpty().Max() + 1];
            foreach (var part in parts)
            {
                foreach (var item in list(part))
                {
                    var (row, from) = read(item);
                    byRow[row] = byRow[row] is not { } other ? item : regionOf[from] == part.Buses[0].Region ? join(item, other) : join(other, item);
                }
            }

            return [.. byRow.OfType<T>()];
        }
    }

    private static List<T>[] Lists<T>(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<T>())];
}
