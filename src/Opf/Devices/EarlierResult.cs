namespace TwoLevelAdmm.Opf;

/// <summary>A result to start from, indexed by bus number and by row.</summary>
internal sealed class EarlierResult
{
    /// <summary>For each of <see cref="Device.Listed"/>, its results by row.</summary>
    private readonly object[] _rows;

    private EarlierResult(StateResult result) => (Buses, _rows) = (Index(result.Buses, bus => bus.Id), Array.ConvertAll(Device.Listed, kind => kind.Index(result)));

    public Dictionary<int, BusResult> Buses { get; }

    public Dictionary<int, TResult> Rows<TData, TResult>(Equipment<TData, TResult> kind)
        where TResult : class => (Dictionary<int, TResult>)_rows[Array.IndexOf(Device.Listed, kind)];

    /// <exception cref="InputException">The result has no usable voltage for a bus of the grid.</exception>
    public static EarlierResult Of(OpfResult result, Grid grid)
    {
        var earlier = new EarlierResult(result);
        return earlier.FirstMissing(grid) is { } bus
            ? throw new InputException(FormattableString.Invariant($"The result to start from, of case '{result.Case}', has no voltage for bus {bus}."))
            : earlier;
    }

    /// <summary>For a state that is known to have every bus.</summary>
    public static EarlierResult Of(StateResult state) => new(state);

    /// <summary>Returns null unless the result has a voltage for every bus of the grid.</summary>
    public static EarlierResult? IfCovering(StateResult result, Grid grid) => new EarlierResult(result) is var earlier && earlier.FirstMissing(grid) is null ? earlier : null;

    /// <summary>A value that a result may lack, or zero.</summary>
    public static double Known(double value) => double.IsFinite(value) ? value : 0;

    /// <summary>A bus's active and reactive price per unit of power.</summary>
    public (double Active, double Reactive) PricesAt(int bus, double baseMva) => (Known(Buses[bus].Price) * baseMva, Known(Buses[bus].ReactivePrice) * baseMva);

    private int? FirstMissing(Grid grid) => grid.Buses.Select(bus => (int?)bus.Data.Id)
        .FirstOrDefault(id => !Buses.TryGetValue(id!.Value, out var solved) || !double.IsFinite(solved.VoltagePu + solved.AngleDeg));

    public static Dictionary<int, T> Index<T>(IReadOnlyList<T> items, Func<T, int> key)
    {
        var index = new Dictionary<int, T>(items.Count);
        foreach (var item in items)
        {
            index[key(item)] = item;
        }

        return index;
    }
}
