namespace TwoLevelAdmm.Opf;

/// <summary>The parts of a network that AC branches join.</summary>
internal static class Islands
{
    /// <summary>Gives each bus its island. An island's reference is its first marked bus, or else that of its largest unit.</summary>
    public static GridBus[] Label(Bus[] buses, GridLink<Branch>[] branches, List<GridUnit> units, ICollection<string>? warnings)
    {
        var joined = new DisjointSets(buses.Length);
        foreach (var branch in branches)
        {
            joined.Join(branch.From, branch.To);
        }

        double[] capacity = new double[buses.Length];
        foreach (var unit in units)
        {
            capacity[unit.Bus] = Math.Max(capacity[unit.Bus], unit.Data.MaxMw);
        }

        int[] island = new int[buses.Length];
        List<(int Reference, int Marked)> islands = [];
        for (int bus = 0; bus < buses.Length; bus++)
        {
            island[bus] = joined.Root(bus) == bus ? islands.Count : island[joined.Root(bus)];
            if (island[bus] == islands.Count)
            {
                islands.Add((bus, 0));
            }

            var (reference, marked) = islands[island[bus]];
            bool better = marked == 0 && (buses[bus].IsReference || capacity[bus] > capacity[reference]);
            islands[island[bus]] = (better ? bus : reference, marked + (buses[bus].IsReference ? 1 : 0));
        }

        foreach (var (reference, marked) in islands.Where(found => found.Marked != 1))
        {
            string where = islands.Count == 1 ? "The network" : "An island";
            warnings?.Add(FormattableString.Invariant($"{where} has {(marked == 0 ? "no reference bus" : "several reference buses")}; bus {buses[reference].Id} is used."));
        }

        var labelled = new GridBus[buses.Length];
        for (int bus = 0; bus < buses.Length; bus++)
        {
            int reference = islands[island[bus]].Reference;
            labelled[bus] = new(buses[bus], island[bus], reference == bus, buses[reference].AngleDeg);
        }

        return labelled;
    }
}
