using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A limit that a result reaches or exceeds.</summary>
internal sealed record BindingLimit(string Where, bool IsUpper, double Value, double Bound, double Multiplier)
{
    public double Excess => Math.Max(0, IsUpper ? Value - Bound : Bound - Value);
}

/// <summary>The binding limits of one kind, which share a unit and so can be ranked.</summary>
internal sealed record BindingLimits(string Title, string Unit, List<BindingLimit> Limits)
{
    // An interior-point solution stays a little inside the limits that bind.
    private const double ClosenessPu = 1e-5;

    private double Closeness { get; init; }

    public static BindingLimits[] Find(SolvedNetwork solved)
    {
        double closenessMva = ClosenessPu * solved.Network.BaseMva;
        var ratings = new BindingLimits("Line ratings", "MVA", []) { Closeness = closenessMva };
        var angles = new BindingLimits("Angle differences", "degree", []) { Closeness = double.RadiansToDegrees(ClosenessPu) };
        var voltages = new BindingLimits("Voltages", "pu", []) { Closeness = ClosenessPu };
        var active = new BindingLimits("Active power", "MW", []) { Closeness = closenessMva };
        var reactive = new BindingLimits("Reactive power", "MVAr", []) { Closeness = closenessMva };
        var energies = new BindingLimits("Stored energy", "MWh", []) { Closeness = closenessMva };
        var ramps = new BindingLimits("Ramps and redispatch", "MW", []) { Closeness = closenessMva };

        foreach (var (bus, state) in solved.Buses)
        {
            voltages.Test(() => $"Bus {solved.Labels.Bus(bus.Id)}", state.VoltagePu, (bus.MinVoltagePu, state.MinVoltageMultiplier), (bus.MaxVoltagePu, state.MaxVoltageMultiplier));
        }

        // Where voltages are no numbers, neither is anything else.
        var point = EarlierResult.IfCovering(solved.State, solved.Grid);
        foreach (var (kind, item) in point is null ? [] : Device.Listed.SelectMany(kind => kind.Survey(solved.Grid, point).Select(item => (kind, item))))
        {
            foreach (var (measure, _, bus, value, range, lowerMultiplier, upperMultiplier) in item.Limits)
            {
                var group = measure switch
                {
                    Measure.Rating => ratings,
                    Measure.Angle => angles,
                    Measure.Voltage => voltages,
                    Measure.Reactive => reactive,
                    Measure.Energy => energies,
                    Measure.Ramp => ramps,
                    _ => active,
                };
                string Where() => solved.Labels.Item(kind, item.Place.Row, solved.Buses[bus].Bus.Id);
                group.Test(Where, measure == Measure.Angle ? Math.IEEERemainder(value, 360) : value, (range.Least, lowerMultiplier), (range.Most, upperMultiplier));
            }
        }

        return [ratings, angles, voltages, active, reactive, energies, ramps];
    }

    private void Test(Func<string> where, double value, (double Bound, double Multiplier) lower, (double Bound, double Multiplier) upper)
    {
        // A fixed value that holds is data, not a limit that the dispatch ran into.
        if (lower.Bound == upper.Bound && Math.Abs(value - upper.Bound) <= Closeness)
        {
            return;
        }

        bool isUpper = upper.Bound - value < value - lower.Bound;
        var (bound, multiplier) = isUpper ? upper : lower;
        if ((isUpper ? bound - value : value - bound) <= Closeness)
        {
            Limits.Add(new(where(), isUpper, value, bound, multiplier));
        }
    }
}
