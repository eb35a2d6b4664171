namespace TwoLevelAdmm.Opf;

/// <summary>A network's equipment in service, each item paired with its entry in a result.</summary>
internal sealed class MatchedResult
{
    private readonly Dictionary<int, int> _placeOfBus;

    /// <exception cref="InputException">An item in service has no entry, or several.</exception>
    public MatchedResult(Network network, OpfResult result)
    {
        (Network, Minimized) = (network, result.Minimized);
        _placeOfBus = new(network.Buses.Count);
        Buses = new(network.Buses.Count);
        MatchBuses(Index(result.Buses, bus => bus.Id, "bus"));
        MatchUnits(Index(result.Generators, unit => unit.Row, "generator row"));
        MatchDcLines(Index(result.DcLines, link => link.Row, "DC line row"));
    }

    public Network Network { get; }

    public OpfObjective Minimized { get; }

    public List<(Bus Bus, BusResult Solved)> Buses { get; }

    public List<(Generator Unit, GeneratorResult Solved)> Units { get; } = [];

    public List<(DcLine Link, DcLineResult Solved)> DcLines { get; } = [];

    /// <summary>A bus's place in <see cref="Buses"/>, or −1 if it is not in service.</summary>
    public int PlaceOf(int busId) => _placeOfBus.TryGetValue(busId, out int place) ? place : -1;

    private void MatchBuses(Dictionary<int, BusResult> solved)
    {
        foreach (var bus in Network.Buses)
        {
            if (bus.InService)
            {
                _placeOfBus[bus.Id] = Buses.Count;
                Buses.Add((bus, solved.GetValueOrDefault(bus.Id) ?? throw Misfit($"it has no bus {bus.Id}")));
            }
        }
    }

    private void MatchUnits(Dictionary<int, GeneratorResult> solved)
    {
        for (int row = 1; row <= Network.Generators.Count; row++)
        {
            var unit = Network.Generators[row - 1];
            if (unit.InService && PlaceOf(unit.Bus) >= 0)
            {
                var output = solved.GetValueOrDefault(row) ?? throw Misfit($"it has no generator row {row}");
                if (output.Bus != unit.Bus)
                {
                    throw Misfit($"it has generator row {row} at bus {output.Bus}, not at bus {unit.Bus}");
                }

                Units.Add((unit, output));
            }
        }
    }

    private void MatchDcLines(Dictionary<int, DcLineResult> solved)
    {
        for (int row = 1; row <= Network.DcLines.Count; row++)
        {
            var link = Network.DcLines[row - 1];
            if (link.InService && PlaceOf(link.From) >= 0 && PlaceOf(link.To) >= 0)
            {
                DcLines.Add((link, solved.GetValueOrDefault(row) ?? throw Misfit($"it has no DC line row {row}")));
            }
        }
    }

    private Dictionary<int, T> Index<T>(IReadOnlyList<T> entries, Func<T, int> keyOf, string kind)
    {
        var index = new Dictionary<int, T>(entries.Count);
        foreach (var entry in entries)
        {
            if (!index.TryAdd(keyOf(entry), entry))
            {
                throw Misfit($"it has {kind} {keyOf(entry)} twice");
            }
        }

        return index;
    }

    private InputException Misfit(FormattableString cause) =>
        new($"The result does not fit {Network.Name}: {FormattableString.Invariant(cause)}.");
}
