using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A unit's output in each period.</summary>
/// <param name="Row">Its row in the network.</param>
/// <param name="Mw">Its output.</param>
/// <param name="RampMultipliers">The multiplier of whichever ramp binds on the way into each period.</param>
internal sealed record UnitCourse(int Row, double[] Mw, double[] RampMultipliers)
{
    /// <summary>Its rises and falls, added up.</summary>
    public double MovementMw => Mw.Zip(Mw.Skip(1), (before, after) => Math.Abs(after - before)).Sum();

    public int BindingRamps => RampMultipliers.Count(multiplier => multiplier > Units.LeastRampMultiplier);
}

/// <summary>What a store does in each period.</summary>
internal sealed record StoreCourse(int Row, StoreResult[] Uses, double ChargedMwh, double DischargedMwh);

/// <summary>A result's periods, as courses over time. The same equipment is in service in all of them.</summary>
internal sealed class Schedule(IReadOnlyList<PeriodResult> periods)
{
    public IReadOnlyList<PeriodResult> Periods => periods;

    public double Hours => periods.Sum(period => period.Hours);

    /// <summary>The periods with imbalance, the worst first.</summary>
    public List<PeriodResult> Short => [.. periods.Where(period => period.ImbalanceMw > 0).OrderByDescending(period => period.ImbalanceMw)];

    /// <summary>The period that an operator looks at first: the one with most imbalance, the first with a cause, or that of the greatest load.</summary>
    public int Hardest => periods.Index().MaxBy(each => (each.Item.ImbalanceMw, each.Item.Causes.Count > 0, each.Item.Causes.Count > 0 ? 0 : each.Item.LoadMw)).Index;

    /// <summary>The units, those that move most first.</summary>
    public List<UnitCourse> Units() => [.. periods[0].Generators
        .Select((unit, place) => new UnitCourse(
            unit.Row,
            Course(period => period.Generators[place].Mw),
            Course(period => period.Generators[place].RampUpMultiplier + period.Generators[place].RampDownMultiplier)))
        .OrderByDescending(unit => unit.MovementMw)];

    /// <summary>The stores, those that deliver most first.</summary>
    public List<StoreCourse> Stores() => [.. periods[0].Storage
        .Select((store, place) => new StoreCourse(
            store.Row,
            [.. periods.Select(period => period.Storage[place])],
            periods.Sum(period => period.Hours * period.Storage[place].ChargeMw),
            periods.Sum(period => period.Hours * period.Storage[place].DischargeMw)))
        .OrderByDescending(store => store.DischargedMwh)];

    public double[] Course(Func<PeriodResult, double> valueOf) => [.. periods.Select(valueOf)];

    /// <summary>As in "period 07:00".</summary>
    public static string Label(PeriodResult period) => "period " + Figures.Name(period.Label);
}
