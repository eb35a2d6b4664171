namespace TwoLevelAdmm.Opf;

/// <summary>A bus of a <see cref="Grid"/>.</summary>
/// <param name="Data">The bus. Of a ghost, only the number and the voltage limits are filled in.</param>
/// <param name="Island">Its island, counted from 0 over the whole network.</param>
/// <param name="IsReference">Whether it is its island's one reference.</param>
/// <param name="IslandAngleDeg">The reference's angle. Models measure angles from it.</param>
/// <param name="Region">Its owner, counted from 0.</param>
internal readonly record struct GridBus(Bus Data, int Island, bool IsReference, double IslandAngleDeg, int Region = 0)
{
    /// <summary>What regions call it between themselves, if not by its number.</summary>
    public int? SharedKey { get; init; }
}

/// <summary>A generator, with its row in the network (from 1) and the index of its bus in the grid.</summary>
internal readonly record struct GridUnit(Generator Data, int Row, int Bus);

/// <summary>A store, likewise.</summary>
internal readonly record struct GridStore(Store Data, int Row, int Bus);

/// <summary>A branch or DC line, with its row in the network (from 1) and the indices of its buses in the grid.</summary>
internal readonly record struct GridLink<T>(T Data, int Row, int From, int To);

/// <summary>
/// The equipment in service that one solver sees: a whole network, or one region. A region lists its own buses first,
/// then its ghosts: the far ends of its tie-lines.
/// </summary>
internal sealed record Grid(double BaseMva, GridBus[] Buses, int OwnBusCount, GridUnit[] Units, GridLink<Branch>[] Branches, GridLink<DcLine>[] DcLines)
{
    public GridStore[] Stores { get; init; } = [];

    /// <summary>The time over which stores charge or discharge.</summary>
    public double Hours { get; init; } = 1;

    /// <summary>The rows of a region's couplers that close a loop of no impedance, of which their owner sees only a part.</summary>
    public int[] LoopClosers { get; init; } = [];

    public bool Owns(int bus) => bus < OwnBusCount;

    public bool IsTie<T>(GridLink<T> link) => IsTie(link.From, link.To);

    public bool IsTie(int from, int to) => !(Owns(from) && Owns(to));

    /// <summary>Each bus's shunt, with those that its branches switch.</summary>
    public (double Mw, double Mvar)[] Shunts()
    {
        (double Mw, double Mvar)[] shunts = Array.ConvertAll(Buses, bus => (bus.Data.ShuntMw, bus.Data.ShuntMvar));
        foreach (var branch in Branches)
        {
            Add(branch.From, branch.Data.FromShunt);
            Add(branch.To, branch.Data.ToShunt);
        }

        return shunts;

        void Add(int bus, BusShunt? shunt) => shunts[bus] = shunt is null ? shunts[bus] : (shunts[bus].Mw + shunt.Mw, shunts[bus].Mvar + shunt.Mvar);
    }

    /// <exception cref="InputException">Cost is to be minimised, and a unit has none.</exception>
    public void RequireCosts(OpfObjective objective, string name = "The region")
    {
        int missing = objective == OpfObjective.Cost ? Array.FindIndex(Units, unit => unit.Data.Cost is null) : -1;
        if (missing >= 0)
        {
            string lack = Array.TrueForAll(Units, unit => unit.Data.Cost is null) ? "there are no generator costs" : FormattableString.Invariant($"generator row {Units[missing].Row} has no cost");
            throw new InputException($"{name}: {lack}. Give costs with --costs, or minimise losses with --objective losses.");
        }
    }

    /// <summary>Validates a network, drops what is out of service, and gives each island one reference.</summary>
    /// <exception cref="InputException">The network is inconsistent.</exception>
    public static Grid Of(Network network, ICollection<string>? warnings = null)
    {
        NetworkValidator.Validate(network);
        foreach (string warning in network.Warnings)
        {
            warnings?.Add(warning);
        }

        Bus[] buses = [.. network.Buses.Where(bus => bus.InService)];
        var index = new Dictionary<int, int>(buses.Length);
        foreach (var bus in buses)
        {
            index[bus.Id] = index.Count;
        }

        List<GridUnit> units = [];
        for (int row = 0; row < network.Generators.Count; row++)
        {
            if (network.Generators[row] is { InService: true } unit && index.TryGetValue(unit.Bus, out int at))
            {
                units.Add(new(unit, row + 1, at));
            }
        }

        var branches = Links(network.Branches, branch => (branch.InService, branch.From, branch.To));
        var dcLines = Links(network.DcLines, line => (line.InService, line.From, line.To));
        var grid = new Grid(network.BaseMva, Islands.Label(buses, branches, units, warnings), buses.Length, [.. units], branches, dcLines)
        {
            Stores = Array.ConvertAll(Links(network.Storage, store => (store.InService, store.Bus, store.Bus)), store => new GridStore(store.Data, store.Row, store.From)),
            Hours = network.PeriodHours,
        };
        CouplerLoops.RequireConsistent(grid, network.Name);
        return grid;

        GridLink<T>[] Links<T>(IReadOnlyList<T> all, Func<T, (bool InService, int From, int To)> read)
        {
            var links = new List<GridLink<T>>(all.Count);
            for (int row = 0; row < all.Count; row++)
            {
                var (inService, from, to) = read(all[row]);
                if (inService && index.TryGetValue(from, out int first) && index.TryGetValue(to, out int second))
                {
                    links.Add(new(all[row], row + 1, first, second));
                }
            }

            return [.. links];
        }
    }
}
