namespace TwoLevelAdmm.Opf;

/// <summary>A result to start from, indexed by bus number and by row.</summary>
internal sealed class EarlierResult
{
    private EarlierResult(OpfResult result)
    {
        Buses = Index(result.Buses, bus => bus.Id);
        Generators = Index(result.Generators, unit => unit.Row);
        Branches = Index(result.Branches, branch => branch.Row);
        DcLines = Index(result.DcLines, line => line.Row);
    }

    public Dictionary<int, BusResult> Buses { get; }

    public Dictionary<int, GeneratorResult> Generators { get; }

    public Dictionary<int, BranchResult> Branches { get; }

    public Dictionary<int, DcLineResult> DcLines { get; }

    /// <exception cref="InputException">The result has no usable voltage for a bus of the grid.</exception>
    public static EarlierResult Of(OpfResult result, Grid grid)
    {
        var earlier = new EarlierResult(result);
        return earlier.FirstMissing(grid) is { } bus
            ? throw new InputException(FormattableString.Invariant($"The result to start from, of case '{result.Case}', has no voltage for bus {bus}."))
            : earlier;
    }

    /// <summary>Returns null unless the result has a voltage for every bus of the grid.</summary>
    public static EarlierResult? IfCovering(OpfResult result, Grid grid) => new EarlierResult(result) is var earlier && earlier.FirstMissing(grid) is null ? earlier : null;

    /// <summary>A value that a result may lack, or zero.</summary>
    public static double Known(double value) => double.IsFinite(value) ? value : 0;

    /// <summary>A bus's active and reactive price per unit of power.</summary>
    public (double Active, double Reactive) PricesAt(int bus, double baseMva) => (Known(Buses[bus].Price) * baseMva, Known(Buses[bus].ReactivePrice) * baseMva);

    private int? FirstMissing(Grid grid) => grid.Buses.Select(bus => (int?)bus.Data.Id)
        .FirstOrDefault(id => !Buses.TryGetValue(id!.Value, out var solved) || !double.IsFinite(solved.VoltagePu + solved.AngleDeg));

    private static Dictionary<int, T> Index<T>(IReadOnlyList<T> items, Func<T, int> key)
    {
        var index = new Dictionary<int, T>(items.Count);
        foreach (var item in items)
        {
            index[key(item)] = item;
        }

        return index;
    }
}
