using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Cuts a grid into regions, and joins their results again.</summary>
internal static class RegionGrids
{
    /// <summary>Gives each region its own equipment, its tie-lines, and of their far ends only the number and the voltage limits.</summary>
    public static Grid[] Split(Grid whole, int[] regionOf)
    {
        var buses = Enumerable.Range(0, regionOf.Max() + 1).Select(_ => new List<GridBus>()).ToArray();
        int[] local = new int[regionOf.Length];
        for (int bus = 0; bus < regionOf.Length; bus++)
        {
            local[bus] = buses[regionOf[bus]].Count;
            buses[regionOf[bus]].Add(whole.Buses[bus] with { Region = regionOf[bus] });
        }

        Dictionary<(int Region, int Bus), int> ghosts = [];
        var parts = Array.ConvertAll(buses, own => whole with { OwnBusCount = own.Count });
        foreach (var kind in Device.Listed)
        {
            kind.Split(whole, regionOf, IndexIn, parts);
        }

        var closers = CouplerLoops.ClosersAcross(whole, regionOf);
        return [.. parts.Select((part, region) => part with { Buses = [.. buses[region]], LoopClosers = closers.Count == 0 ? [] : [.. part.Branches.Select(branch => branch.Row).Where(closers.Contains)] })];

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
        return Device.Listed.Aggregate(new GridResult { Buses = buses }, (joined, kind) => kind.Join(parts, regionOf, joined));
    }
}
