using static System.FormattableString;

namespace TwoLevelAdmm.Opf;

/// <summary>What causes call equipment, at the start of a sentence.</summary>
/// <param name="grid">The grid.</param>
/// <param name="regions">A result that says which region each bus is in.</param>
internal sealed class EquipmentNames(Grid grid, StateResult regions)
{
    private readonly Dictionary<int, BusResult> _solved = EarlierResult.Index(regions.Buses, bus => bus.Id);

    public static string Of(Bus bus) => $"Bus {Label(bus)}";

    public string Of(Equipment kind, in SolvedItem item)
    {
        var (row, from, to) = (item.Place.Row, grid.Buses[item.Place.From].Data, grid.Buses[item.Place.To].Data);
        string tag = UserText.Name(item.Tag.Label) is { Length: > 0 } label ? $", {item.Tag.Word} {label}" : "";
        return !kind.IsLink ? Invariant($"{item.Title} row {row} (at bus {Label(from)}{tag})")
            : _solved.TryGetValue(from.Id, out var first) && _solved.TryGetValue(to.Id, out var second) && first.Region != second.Region
            ? Invariant($"The tie-line in {kind.Noun} row {row} (bus {Label(from)} in region {first.Region} to bus {Label(to)} in region {second.Region}{tag})")
            : Invariant($"{item.Title} row {row} (bus {Label(from)} to {Label(to)}{tag})");
    }

    /// <summary>A bus's number, with its name if it has one.</summary>
    public static string Label(Bus bus) => (UserText.Name(bus.Name), bus.IsStarPoint) switch
    {
        ("", true) => Invariant($"{bus.Id} (star point)"),
        ("", _) => Invariant($"{bus.Id}"),
        (var name, true) => Invariant($"{bus.Id} (star point {name})"),
        (var name, _) => Invariant($"{bus.Id} ({name})"),
    };
}
