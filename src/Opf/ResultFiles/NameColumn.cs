namespace TwoLevelAdmm.Opf;

/// <summary>What a network's own file calls the items of one list, to stand beside their results.</summary>
/// <param name="Name">The key, or the heading.</param>
/// <param name="Texts">By bus number or by row. Items without one are left out.</param>
internal sealed record NameColumn(string Name, Dictionary<int, string> Texts)
{
    public static NameColumn OfBusNames(Network network) => Of("name", network.Buses.Select(bus => (bus.Id, bus.Name)));

    /// <summary>The columns of the list with this key, as far as the network fills them.</summary>
    public static NameColumn[] Of(Network network, string key)
    {
        NameColumn[] columns =
            key == ResultFileLayout.Buses.Name ? [OfBusNames(network), Of("kind", network.Buses.Select(bus => (bus.Id, bus.IsStarPoint ? "star point" : null)))]
            : key == Device.Units.Key ? [Of("unitId", network.Generators.Select((unit, index) => (index + 1, unit.UnitId)))]
            : key == Device.Branches.Key ? [Of("circuit", network.Branches.Select((branch, index) => (index + 1, branch.Circuit)))]
            : [];
        return Array.FindAll(columns, column => column.Texts.Count > 0);
    }

    /// <summary>The text for a row of results, which starts with its bus number or row.</summary>
    public string? For(double[] row) => Texts.GetValueOrDefault((int)row[0]);

    private static NameColumn Of(string name, IEnumerable<(int Key, string? Text)> items)
    {
        Dictionary<int, string> texts = [];
        foreach (var (key, text) in items)
        {
            if (!string.IsNullOrEmpty(text))
            {
                texts[key] = text;
            }
        }

        return new(name, texts);
    }
}
