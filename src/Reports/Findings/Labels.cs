using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>What people call a network's equipment: its numbers and rows, with the names that its file gives it.</summary>
internal sealed class Labels(Network network)
{
    private readonly Lazy<Dictionary<int, Bus>> _buses = new(() => network.Buses.DistinctBy(bus => bus.Id).ToDictionary(bus => bus.Id));

    public Network Network => network;

    /// <summary>Null for a bus that the network lacks.</summary>
    public Bus? Find(int busId) => _buses.Value.GetValueOrDefault(busId);

    /// <summary>A bus's number, with its name if it has one.</summary>
    public string Bus(int id) => EquipmentNames.Label(Find(id) ?? new(id));

    public string Unit(int row) => $"Generator {row} at bus {Bus(network.Generators[row - 1].Bus)}{Tag("unit", network.Generators[row - 1].UnitId)}";

    public string Branch(int row)
    {
        var branch = network.Branches[row - 1];
        return $"Branch {row}, bus {Bus(branch.From)} to {Bus(branch.To)}{Tag("circuit", branch.Circuit)}";
    }

    public string Store(int row) => Item(Device.Stores, row, network.Storage[row - 1].Bus);

    /// <summary>An item of any kind, seen from one of its buses.</summary>
    public string Item(Equipment kind, int row, int busId) =>
        kind == Device.Units ? Unit(row) : kind == Device.Branches ? Branch(row) : $"{char.ToUpperInvariant(kind.Noun[0])}{kind.Noun[1..]} {row} at bus {Bus(busId)}";

    /// <summary>Where the check found a violation, as in "branch row 7 after 'line 3'".</summary>
    public string Place(Excess excess)
    {
        string item = excess.Item switch
        {
            ConstraintSweep.BusItem => $"bus {Bus(excess.Number)}",
            ConstraintSweep.UnitItem when network.Generators[excess.Number - 1].UnitId is not null => Lowered(Unit(excess.Number)),
            ConstraintSweep.BranchItem when network.Branches[excess.Number - 1].Circuit is not null => Lowered(Branch(excess.Number)),
            _ => $"{excess.Item} {excess.Number}",
        };
        return excess.Where is null ? item : $"{item} {excess.Where}";
    }

    private static string Lowered(string label) => char.ToLowerInvariant(label[0]) + label[1..];

    private static string Tag(string kind, string? id) => Figures.Name(id) is { Length: > 0 } name ? $", {kind} {name}" : "";
}
