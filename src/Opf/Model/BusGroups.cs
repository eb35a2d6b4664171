using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>Pivot groups for a model of a grid: each bus's two voltage coordinates, with its two balance rows if it has them.</summary>
internal static class BusGroups
{
    /// <summary>The groups of a grid that is solved on its own.</summary>
    public static List<PivotGroup> Of(Grid grid, Injections injections) => [.. OfBuses(grid, withBalance: true), .. injections.Groups];

    /// <summary>The groups of one part of a split problem: both ends of each tie-line are shared, and so is what a device carries along it.</summary>
    /// <param name="grid">The region. A whole network shares nothing.</param>
    /// <param name="injections">The model's injections; null for a model of voltages alone.</param>
    public static List<PivotGroup> ForSplit(Grid grid, Injections? injections)
    {
        var groups = OfBuses(grid, injections is not null);
        foreach (var (_, from, to) in grid.OwnBusCount < grid.Buses.Length ? Equipment.LinksOf(grid) : [])
        {
            if (grid.IsTie(from, to))
            {
                Share(from);
                Share(to);
            }
        }

        groups.AddRange(injections?.SplitGroups ?? []);
        return groups;

        void Share(int bus) => groups[bus] = groups[bus] with { SharedKey = grid.Buses[bus].SharedKey ?? grid.Buses[bus].Data.Id, IsCopy = !grid.Owns(bus) };
    }

    private static List<PivotGroup> OfBuses(Grid grid, bool withBalance)
    {
        var groups = new List<PivotGroup>(grid.Buses.Length);
        for (int bus = 0; bus < grid.Buses.Length; bus++)
        {
            groups.Add(new([Angle(bus), Magnitude(bus)], withBalance && grid.Owns(bus) ? [ActiveRow(bus), ReactiveRow(bus)] : []));
        }

        return groups;
    }
}
