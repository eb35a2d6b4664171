namespace TwoLevelAdmm.Opf;

/// <summary>Gathers outages into contingencies by name, in the order in which the names first come.</summary>
internal sealed class OutageList(Network network)
{
    private readonly OrderedDictionary<string, (SortedSet<int> Branches, SortedSet<int> Units)> _lost = [];

    public EquipmentIndex Index { get; } = new(network);

    public Tally Notes { get; } = new();

    public IReadOnlyList<Contingency> Contingencies => [.. _lost.Select(entry => new Contingency(entry.Key) { Branches = [.. entry.Value.Branches], Generators = [.. entry.Value.Units] })];

    public bool Has(string name) => _lost.ContainsKey(name);

    /// <summary>An empty name gives the branch a contingency of its own.</summary>
    public void AddBranch(string name, double row, int line)
    {
        bool isLive = Index.IsLive(Item(network.Branches, row, "branch", line));
        Entry(name, "branch", row, isLive, line).Branches.Add((int)row);
    }

    /// <summary>An empty name gives the unit a contingency of its own.</summary>
    public void AddUnit(string name, double row, int line)
    {
        bool isLive = Index.IsLive(Item(network.Generators, row, "generator", line));
        Entry(name, "generator", row, isLive, line).Units.Add((int)row);
    }

    /// <summary>Loses whatever is in service at a bus.</summary>
    public void AddBus(string name, int bus, int line)
    {
        int[] branches = [.. Index.BranchesAt(bus, line).Where(row => Index.IsLive(network.Branches[row - 1]))];
        var lost = Entry(name, "bus", bus, branches.Length > 0, line);
        lost.Branches.UnionWith(branches);
        lost.Units.UnionWith(Index.UnitsAt(bus).Where(row => Index.IsLive(network.Generators[row - 1])));
    }

    private T Item<T>(IReadOnlyList<T> items, double row, string kind, int line) => double.IsInteger(row) && row >= 1 && row <= items.Count
        ? items[(int)row - 1]
        : throw new ContentException($"{network.Name} has no {kind} row {row}; its rows run from 1 to {items.Count}.", line);

    private (SortedSet<int> Branches, SortedSet<int> Units) Entry(string name, string kind, double number, bool isLive, int line)
    {
        if (!isLive)
        {
            Notes.Add("Outages of equipment that is already out of service", $"{kind} {number}{(line > 0 ? FormattableString.Invariant($" on line {line}") : "")}");
        }

        name = name.Length > 0 ? name : FormattableString.Invariant($"{kind} {number}");
        return _lost.TryGetValue(name, out var lost) ? lost : _lost[name] = ([], []);
    }
}
