using static System.FormattableString;

namespace TwoLevelAdmm.Opf;

/// <summary>What causes call equipment, at the start of a sentence.</summary>
/// <param name="grid">The grid.</param>
/// <param name="regions">A result that says which region each bus is in.</param>
internal sealed class EquipmentNames(Grid grid, StateResult regions)
{
    private readonly Dictionary<int, BusResult> _solved = EarlierResult.Index(regions.Buses, bus => bus.Id);

    public static string Of(Bus bus) => Invariant($"Bus {bus.Id}");

    public string Of(Equipment kind, in SolvedItem item)
    {
        var (row, from, to) = (item.Place.Row, grid.Buses[item.Place.From].Data.Id, grid.Buses[item.Place.To].Data.Id);
        return !kind.IsLink ? Invariant($"{item.Title} row {row} (at bus {from})")
            : _solved.TryGetValue(from, out var first) && _solved.TryGetValue(to, out var second) && first.Region != second.Region
            ? Invariant($"The tie-line in {kind.Noun} row {row} (bus {from} in region {first.Region} to bus {to} in region {second.Region})")
            : Invariant($"{item.Title} row {row} (bus {from} to {to})");
    }
}
