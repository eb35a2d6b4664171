namespace TwoLevelAdmm.Opf;

/// <summary>The loss of some branches and units at once.</summary>
/// <param name="Name">What results call it. It is unique in its list.</param>
public sealed record Contingency(string Name)
{
    /// <summary>The lost branches' rows in the network, counted from 1.</summary>
    public IReadOnlyList<int> Branches { get; init; } = [];

    /// <summary>The lost units' rows in the network, counted from 1.</summary>
    public IReadOnlyList<int> Generators { get; init; } = [];

    /// <summary>One contingency for each branch in service, named as in "branch 7".</summary>
    public static IReadOnlyList<Contingency> EachBranch(Network network)
    {
        var live = LiveBuses(network);
        return [.. Rows(network.Branches, branch => branch.InService && live.Contains(branch.From) && live.Contains(branch.To))
            .Select(row => new Contingency(FormattableString.Invariant($"branch {row}")) { Branches = [row] })];
    }

    /// <summary>One contingency for each unit in service, named as in "generator 7". Dispatchable loads have none.</summary>
    public static IReadOnlyList<Contingency> EachGenerator(Network network)
    {
        var live = LiveBuses(network);
        return [.. Rows(network.Generators, unit => unit.InService && live.Contains(unit.Bus) && !(unit.MinMw < 0 && unit.MaxMw == 0))
            .Select(row => new Contingency(FormattableString.Invariant($"generator {row}")) { Generators = [row] })];
    }

    private static HashSet<int> LiveBuses(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return [.. network.Buses.Where(bus => bus.InService).Select(bus => bus.Id)];
    }

    private static IEnumerable<int> Rows<T>(IReadOnlyList<T> items, Func<T, bool> wanted) => Enumerable.Range(1, items.Count).Where(row => wanted(items[row - 1]));
}
