namespace TwoLevelAdmm.Opf;

/// <summary>
/// What it costs to pass each kind of limit by one unit. Power counts in the grid's typical load, so that a feeder and
/// a continent get the same treatment whatever their baseMVA. Where several limits could give way, the cheapest is named.
/// </summary>
internal static class Penalties
{
    public const double Rating = 1;

    /// <summary>Dearer than a rating, so that a full line is blamed before the units behind it.</summary>
    public const double Reactive = 2, Active = 4;

    /// <summary>0.01 per unit of voltage, or about one degree, weighs as much as overloading a line by a tenth of a typical load.</summary>
    public const double Voltage = 10, AngleRadians = 5;

    /// <summary>Leaving a bus out of balance is the last resort.</summary>
    public const double Imbalance = 200;

    public static double Of(Measure measure) => measure switch
    {
        Measure.Rating or Measure.Transfer => Rating,
        Measure.Reactive => Reactive,
        Measure.Angle => AngleRadians,
        Measure.Voltage => Voltage,
        _ => Active,
    };

    /// <summary>The mean apparent load of the buses that have one.</summary>
    public static double TypicalLoadMva(Grid grid) =>
        grid.Buses.Select(bus => double.Hypot(bus.Data.LoadMw, bus.Data.LoadMvar)).Where(load => load > 0).DefaultIfEmpty(grid.BaseMva).Average();
}
