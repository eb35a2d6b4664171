using static System.FormattableString;

namespace TwoLevelAdmm.Opf;

/// <summary>What causes call equipment, at the start of a sentence.</summary>
internal sealed class EquipmentNames(OpfResult result)
{
    private readonly Dictionary<int, int> _regions = result.Buses.DistinctBy(bus => bus.Id).ToDictionary(bus => bus.Id, bus => bus.Region);

    public static string Of(Bus bus) => Invariant($"Bus {bus.Id}");

    public static string Of(GridUnit unit) => Invariant($"{(unit.Data is { MinMw: < 0, MaxMw: 0 } ? "The dispatchable load in generator" : "Generator")} row {unit.Row} (at bus {unit.Data.Bus})");

    public string Of(GridLink<Branch> branch) => Link("Branch", "The tie-line in branch", branch.Row, branch.Data.From, branch.Data.To);

    public string Of(GridLink<DcLine> line) => Link("DC line", "The tie-line in DC line", line.Row, line.Data.From, line.Data.To);

    private string Link(string inner, string tie, int row, int from, int to) =>
        _regions.TryGetValue(from, out int first) && _regions.TryGetValue(to, out int second) && first != second
            ? Invariant($"{tie} row {row} (bus {from} in region {first} to bus {to} in region {second})")
            : Invariant($"{inner} row {row} (bus {from} to {to})");
}
