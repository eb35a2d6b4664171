using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>Pivot groups for a model of a grid: each bus's two voltage coordinates, with its two balance rows if it has them.</summary>
internal static class BusGroups
{
    /// <summary>Sets the keys of DC lines apart from bus numbers.</summary>
    private const long DcLineKeys = 1L << 32;

    /// <summary>The groups of a grid that is solved on its own.</summary>
    public static List<PivotGroup> Of(Grid grid, bool withBalance = true)
    {
        var groups = new List<PivotGroup>(grid.Buses.Length);
        for (int bus = 0; bus < grid.Buses.Length; bus++)
        {
            ReadOnlySpan<int> pair = [2 * bus, (2 * bus) + 1];
            groups.Add(new(pair, withBalance && grid.Owns(bus) ? pair : []));
        }

        return groups;
    }

    /// <summary>The groups of one part of a split problem: both ends of each tie-line are shared, and so is a DC tie's power.</summary>
    /// <param name="grid">The region. A whole network shares nothing.</param>
    /// <param name="injections">The model's injections; null for a model of voltages alone.</param>
    public static List<PivotGroup> ForSplit(Grid grid, Injections? injections)
    {
        var groups = Of(grid, injections is not null);
        foreach (var branch in grid.Branches)
        {
            if (grid.IsTie(branch))
            {
                Share(branch.From);
                Share(branch.To);
            }
        }

        for (int k = 0; k < grid.DcLines.Length; k++)
        {
            var line = grid.DcLines[k];
            if (grid.IsTie(line))
            {
                Share(line.From);
                Share(line.To);
                if (injections is not null)
                {
                    groups.Add(new([injections.DcPower(k)], []) { SharedKey = DcLineKeys + line.Row, IsCopy = !grid.Owns(line.From) });
                }
            }
        }

        return groups;

        void Share(int bus) => groups[bus] = groups[bus] with { SharedKey = grid.Buses[bus].Data.Id, IsCopy = !grid.Owns(bus) };
    }
}
