using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The buses of one state that are short or in excess.</summary>
internal sealed class Shortage
{
    private readonly double _leastMw;

    public Shortage(StateResult state, double baseMva)
    {
        _leastMw = SolutionCheck.TolerancePu * baseMva;
        Buses = [.. state.Buses.Where(bus => SizeMw(bus) > 0).OrderByDescending(SizeMw)];
    }

    /// <summary>The worst first.</summary>
    public List<BusResult> Buses { get; }

    public double ShortMw => Sum(bus => bus.ShortMw);

    public double ExcessMw => Sum(bus => -bus.ShortMw);

    public double ShortMvar => Sum(bus => bus.ShortMvar);

    public double ExcessMvar => Sum(bus => -bus.ShortMvar);

    /// <summary>The sizes of a bus's active and reactive imbalance, added up.</summary>
    public double SizeMw(BusResult bus) => Counted(Math.Abs(bus.ShortMw)) + Counted(Math.Abs(bus.ShortMvar));

    /// <summary>As in "12 MW short, 3 MVAr in excess at 2 buses, most at bus 7". There must be some.</summary>
    public string Describe(Labels labels, int namedBuses = 1)
    {
        (double Size, string Words)[] kinds = [(ShortMw, "MW short"), (ExcessMw, "MW in excess"), (ShortMvar, "MVAr short"), (ExcessMvar, "MVAr in excess")];
        string sizes = string.Join(", ", kinds.Where(kind => kind.Size > 0).Select(kind => $"{Figures.Small(kind.Size)} {kind.Words}"));
        string worst = string.Join(", then ", Buses.Take(namedBuses).Select(bus => "bus " + labels.Bus(bus.Id)));
        return $"{sizes} at {(Buses.Count > 1 ? $"{Buses.Count} buses, most at " : "")}{worst}";
    }

    /// <summary>The same for any state with imbalance, whether or not its buses are listed.</summary>
    public static string Describe(StateResult state, Labels labels, int namedBuses = 1) => new Shortage(state, labels.Network.BaseMva) is { Buses.Count: > 0 } shortage
        ? shortage.Describe(labels, namedBuses)
        : $"{Figures.Small(state.ImbalanceMw)} MW of imbalance";

    private double Sum(Func<BusResult, double> partOf) => Buses.Sum(bus => Counted(partOf(bus)));

    private double Counted(double size) => size > _leastMw ? size : 0;
}
