namespace TwoLevelAdmm.Opf;

/// <summary>A network's equipment in service, each item paired with its entry in a result.</summary>
internal sealed class MatchedResult
{
    private readonly Dictionary<int, int> _placeOfBus;
    private readonly string? _where;

    /// <exception cref="InputException">An item in service has no entry, or several.</exception>
    public MatchedResult(Network network, OpfResult result)
        : this(network, result, result.Minimized, where: null)
    {
    }

    /// <param name="network">The network as it is in the state.</param>
    /// <param name="result">The state.</param>
    /// <param name="minimized">What the solve minimised.</param>
    /// <param name="where">What messages call the state, as in "in period 3".</param>
    public MatchedResult(Network network, StateResult result, OpfObjective minimized, string? where)
    {
        (Network, State, Minimized, _where) = (network, result, minimized, where);
        _placeOfBus = new(network.Buses.Count);
        (Buses, Units) = (new(network.Buses.Count), new(network.Generators.Count));
        MatchBuses(Index(result.Buses, bus => bus.Id, "bus"));
        MatchUnits(Index(result.Generators, unit => unit.Row, "generator row"));
        MatchDcLines(Index(result.DcLines, link => link.Row, "DC line row"));
        MatchStores(Index(result.Storage, store => store.Row, "store row"));
    }

    public Network Network { get; }

    public StateResult State { get; }

    public OpfObjective Minimized { get; }

    public List<(Bus Bus, BusResult Solved)> Buses { get; }

    public List<(Generator Unit, GeneratorResult Solved)> Units { get; }

    public List<(DcLine Link, DcLineResult Solved)> DcLines { get; } = [];

    public List<(Store Store, StoreResult Solved)> Stores { get; } = [];

    /// <summary>A bus's place in <see cref="Buses"/>, or −1 if it is not in service.</summary>
    public int PlaceOf(int busId) => _placeOfBus.TryGetValue(busId, out int place) ? place : -1;

    public InputException Misfit(FormattableString cause) =>
        new($"The result does not fit {Network.Name}: {FormattableString.Invariant(cause)}{(_where is null ? "" : " " + _where)}.");

    /// <exception cref="InputException">Two entries have one key.</exception>
    public EntryIndex<T> Index<T>(IReadOnlyList<T> entries, Func<T, int> keyOf, string kind)
        where T : class
    {
        var index = new EntryIndex<T>(entries, keyOf);
        return index.RepeatedKey is { } key ? throw Misfit($"it has {kind} {key} twice") : index;
    }

    private void MatchBuses(EntryIndex<BusResult> solved)
    {
        foreach (var bus in Network.Buses)
        {
            if (bus.InService)
            {
                _placeOfBus[bus.Id] = Buses.Count;
                Buses.Add((bus, solved.Find(bus.Id) ?? throw Misfit($"it has no bus {bus.Id}")));
            }
        }
    }

    private void MatchUnits(EntryIndex<GeneratorResult> solved)
    {
        for (int row = 1; row <= Network.Generators.Count; row++)
        {
            var unit = Network.Generators[row - 1];
            if (unit.InService && PlaceOf(unit.Bus) >= 0)
            {
                var output = solved.Find(row) ?? throw Misfit($"it has no generator row {row}");
                if (output.Bus != unit.Bus)
                {
                    throw Misfit($"it has generator row {row} at bus {output.Bus}, not at bus {unit.Bus}");
                }

                Units.Add((unit, output));
            }
        }
    }

    private void MatchDcLines(EntryIndex<DcLineResult> solved)
    {
        for (int row = 1; row <= Network.DcLines.Count; row++)
        {
            var link = Network.DcLines[row - 1];
            if (link.InService && PlaceOf(link.From) >= 0 && PlaceOf(link.To) >= 0)
            {
                DcLines.Add((link, solved.Find(row) ?? throw Misfit($"it has no DC line row {row}")));
            }
        }
    }

    private void MatchStores(EntryIndex<StoreResult> solved)
    {
        for (int row = 1; row <= Network.Storage.Count; row++)
        {
            var store = Network.Storage[row - 1];
            if (store.InService && PlaceOf(store.Bus) >= 0)
            {
                Stores.Add((store, solved.Find(row) ?? throw Misfit($"it has no store row {row}")));
            }
        }
    }
}
