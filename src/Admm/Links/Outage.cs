using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>What a contingency takes from a grid: its own equipment, and the buses that it cuts off from the largest piece of their island.</summary>
internal sealed class Outage
{
    private readonly Grid _grid;
    private readonly Contingency _contingency;
    private readonly bool[] _isCutOff;

    public Outage(Grid grid, Contingency contingency)
    {
        (_grid, _contingency, _isCutOff) = (grid, contingency, new bool[grid.Buses.Length]);
        var pieces = new DisjointSets(grid.Buses.Length);
        int[] lost = [.. contingency.Branches];
        for (int k = 0; k < grid.Branches.Length && lost is not []; k++)
        {
            if (Array.IndexOf(lost, grid.Branches[k].Row) >= 0)
            {
                Branches.Add(k);
            }
            else
            {
                pieces.Join(grid.Branches[k].From, grid.Branches[k].To);
            }
        }

        if (Branches.Exists(k => pieces.Root(grid.Branches[k].From) != pieces.Root(grid.Branches[k].To)))
        {
            CutOffSmallPieces(pieces);
        }
    }

    /// <summary>The lost branches, as indices in the grid.</summary>
    public List<int> Branches { get; } = [];

    /// <summary>The buses that leave the state, as indices in the grid.</summary>
    public List<int> Buses { get; } = [];

    /// <summary>Those of the lost branches that would tie every piece back on, without closing a loop.</summary>
    public List<int> Bridges { get; } = [];

    public bool CutsOff(int bus) => _isCutOff[bus];

    public bool Takes(GridUnit unit) => _isCutOff[unit.Bus] || _contingency.Generators.Contains(unit.Row);

    /// <summary>The network that is left.</summary>
    public Network Leaves(Network network)
    {
        var cutOff = Buses.Select(bus => _grid.Buses[bus].Data.Id).ToHashSet();
        return network with
        {
            Buses = [.. network.Buses.Select(bus => cutOff.Contains(bus.Id) ? bus with { InService = false } : bus)],
            Branches = [.. network.Branches.Select((branch, k) => _contingency.Branches.Contains(k + 1) ? branch with { InService = false } : branch)],
            Generators = [.. network.Generators.Select((unit, k) => _contingency.Generators.Contains(k + 1) ? unit with { InService = false } : unit)],
        };
    }

    /// <summary>Of equal pieces, the one with the earliest bus stays.</summary>
    private void CutOffSmallPieces(DisjointSets pieces)
    {
        int[] sizes = new int[_isCutOff.Length];
        for (int bus = 0; bus < sizes.Length; bus++)
        {
            sizes[pieces.Root(bus)]++;
        }

        Dictionary<int, int> largest = [];
        for (int root = 0; root < sizes.Length; root++)
        {
            if (sizes[root] > 0 && (!largest.TryGetValue(_grid.Buses[root].Island, out int other) || sizes[root] > sizes[other]))
            {
                largest[_grid.Buses[root].Island] = root;
            }
        }

        for (int bus = 0; bus < sizes.Length; bus++)
        {
            if (pieces.Root(bus) != largest[_grid.Buses[bus].Island])
            {
                _isCutOff[bus] = true;
                Buses.Add(bus);
            }
        }

        foreach (int k in Branches.Where(k => pieces.Root(_grid.Branches[k].From) != pieces.Root(_grid.Branches[k].To)))
        {
            pieces.Join(_grid.Branches[k].From, _grid.Branches[k].To);
            Bridges.Add(k);
        }
    }
}
