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

        foreach (var (branch, line) in solved.Branches)
        {
            double differenceDeg = Math.IEEERemainder(solved.BusAt(line.From).AngleDeg - solved.BusAt(line.To).AngleDeg, 360);
            ratings.Test(() => solved.Label(line), SolvedNetwork.FlowMva(line), (double.NegativeInfinity, 0), (branch.RatingMva, line.FromRatingMultiplier + line.ToRatingMultiplier));
            angles.Test(() => solved.Label(line), differenceDeg, (branch.MinAngleDeg, line.MinAngleMultiplier), (branch.MaxAngleDeg, line.MaxAngleMultiplier));
        }

        foreach (var (bus, state) in solved.Buses)
        {
            voltages.Test(() => $"Bus {solved.Label(bus.Id)}", state.VoltagePu, (bus.MinVoltagePu, state.MinVoltageMultiplier), (bus.MaxVoltagePu, state.MaxVoltageMultiplier));
        }

        foreach (var (unit, output) in solved.Units)
        {
            string Where() => $"Generator {output.Row} at bus {solved.Label(unit.Bus)}";
            var (leastMvar, greatestMvar) = ConstraintSweep.ReactiveRange(unit, output.Mw);
            active.Test(Where, output.Mw, (unit.MinMw, output.MinMwMultiplier), (unit.MaxMw, output.MaxMwMultiplier));
            reactive.Test(Where, output.Mvar, (leastMvar, output.MinMvarMultiplier), (greatestMvar, output.MaxMvarMultiplier));
        }

        foreach (var (link, flow) in solved.DcLines)
        {
            string At(int bus) => $"DC line {flow.Row} at bus {solved.Label(bus)}";
            active.Test(() => At(link.From), flow.FromMw, (link.MinMw, flow.MinMwMultiplier), (link.MaxMw, flow.MaxMwMultiplier));
            reactive.Test(() => At(link.From), flow.FromMvar, (link.MinFromMvar, flow.MinFromMvarMultiplier), (link.MaxFromMvar, flow.MaxFromMvarMultiplier));
            reactive.Test(() => At(link.To), flow.ToMvar, (link.MinToMvar, flow.MinToMvarMultiplier), (link.MaxToMvar, flow.MaxToMvarMultiplier));
        }

        return [ratings, angles, voltages, active, reactive];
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
