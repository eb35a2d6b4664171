using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>Finds the limits that a point passes, the buses that it leaves out of balance, and the limits that hold it back.</summary>
internal sealed class LimitSurvey
{
    /// <summary>A smaller excess, in typical loads, per unit of voltage or radians, is the solver's own tolerance.</summary>
    public const double Noticeable = 1e-5;

    /// <summary>A limit that is reached counts only if its multiplier is at least this share of the strongest, each over its penalty.</summary>
    private const double LeastPressure = 0.1;

    private readonly Grid _grid;
    private readonly EarlierResult _point;
    private readonly double _typicalMva;

    /// <summary>What each bus draws beyond what it gets, in MW and MVAr.</summary>
    private readonly Complex[] _lack;
    private readonly List<Cause> _reached = [];
    private double _strongestPressure;

    public LimitSurvey(Grid grid, EarlierResult point, EquipmentNames names)
    {
        (_grid, _point, _typicalMva, _lack) = (grid, point, Penalties.TypicalLoadMva(grid), new Complex[grid.Buses.Length]);
        Array.ForEach(grid.Units, Visit);
        Array.ForEach(grid.Branches, branch => Visit(branch, names.Of(branch)));
        Array.ForEach(grid.DcLines, line => Visit(line, names.Of(line)));
        for (int bus = 0; bus < _lack.Length; bus++)
        {
            VisitBus(bus);
        }
    }

    public List<Cause> Passed { get; } = [];

    /// <summary>The limits that are reached and press hard, strongest first.</summary>
    public IEnumerable<string> Binding =>
        _reached.Where(cause => cause.Severity >= LeastPressure * _strongestPressure).OrderByDescending(cause => cause.Severity).Select(cause => cause.Sentence);

    private Quantity Power(string verb, string unit, double penalty) => new(verb, " " + unit, _typicalMva, penalty);

    private BusResult Solved(int bus) => _point.Buses[_grid.Buses[bus].Data.Id];

    private void Visit(GridUnit unit)
    {
        if (_point.Generators.TryGetValue(unit.Row, out var output))
        {
            string name = EquipmentNames.Of(unit);
            _lack[unit.Bus] -= new Complex(output.Mw, output.Mvar);
            Check(name, Power("give", "MW", Penalties.Active), output.Mw, (unit.Data.MinMw, unit.Data.MaxMw), output.MaxMwMultiplier - output.MinMwMultiplier);
            var reactiveRange = ConstraintSweep.ReactiveRange(unit.Data, Math.Clamp(output.Mw, unit.Data.MinMw, unit.Data.MaxMw));
            Check(name, Power("give", "MVAr", Penalties.Reactive), output.Mvar, reactiveRange, output.MaxMvarMultiplier - output.MinMvarMultiplier);
        }
    }

    private void Visit(GridLink<Branch> branch, string name)
    {
        if (_point.Branches.TryGetValue(branch.Row, out var flow))
        {
            Complex from = new(flow.FromMw, flow.FromMvar), to = new(flow.ToMw, flow.ToMvar);
            _lack[branch.From] += from;
            _lack[branch.To] += to;
            var loading = Power("carry", "MVA", Penalties.Rating) with { Upper = "rating" };
            Check(name, loading, Math.Max(from.Magnitude, to.Magnitude), (double.NegativeInfinity, branch.Data.RatingMva), flow.FromRatingMultiplier + flow.ToRatingMultiplier);
            var angle = new Quantity("span", "°", double.RadiansToDegrees(1), Penalties.AngleRadians) { Lower = "lower angle limit", Upper = "upper angle limit" };
            Check(name, angle, Solved(branch.From).AngleDeg - Solved(branch.To).AngleDeg, (branch.Data.MinAngleDeg, branch.Data.MaxAngleDeg), flow.MaxAngleMultiplier - flow.MinAngleMultiplier);
        }
    }

    private void Visit(GridLink<DcLine> link, string name)
    {
        if (_point.DcLines.TryGetValue(link.Row, out var flow))
        {
            var line = link.Data;
            _lack[link.From] += new Complex(flow.FromMw, -flow.FromMvar);
            _lack[link.To] -= new Complex(flow.ToMw, flow.ToMvar);
            Check(name, Power("carry", "MW", Penalties.Rating), flow.FromMw, (line.MinMw, line.MaxMw), flow.MaxMwMultiplier - flow.MinMwMultiplier);
            Check(name, Power("give its from bus", "MVAr", Penalties.Reactive), flow.FromMvar, (line.MinFromMvar, line.MaxFromMvar), flow.MaxFromMvarMultiplier - flow.MinFromMvarMultiplier);
            Check(name, Power("give its to bus", "MVAr", Penalties.Reactive), flow.ToMvar, (line.MinToMvar, line.MaxToMvar), flow.MaxToMvarMultiplier - flow.MinToMvarMultiplier);
        }
    }

    private void VisitBus(int bus)
    {
        var (data, solved) = (_grid.Buses[bus].Data, Solved(bus));
        string name = EquipmentNames.Of(data);
        var voltage = new Quantity("run at", " pu", 1, Penalties.Voltage) { Lower = "minimum voltage", Upper = "maximum voltage" };
        Check(name, voltage, solved.VoltagePu, (data.MinVoltagePu, data.MaxVoltagePu), solved.MaxVoltageMultiplier - solved.MinVoltageMultiplier);
        var lack = _lack[bus] + new Complex(data.LoadMw, data.LoadMvar) + (new Complex(data.ShuntMw, -data.ShuntMvar) * solved.VoltagePu * solved.VoltagePu);
        foreach (var (amount, unit) in (ReadOnlySpan<(double, string)>)[(lack.Real, "MW"), (lack.Imaginary, "MVAr")])
        {
            if (double.IsFinite(amount) && Math.Abs(amount) > Noticeable * _typicalMva)
            {
                string figure = $"{Cause.Figure(Math.Abs(amount), Cause.Decimals(amount, 0))} {unit}";
                Passed.Add(new(Penalties.Imbalance * Math.Abs(amount) / _typicalMva, amount > 0 ? $"{name} lacks {figure} that cannot be brought to it." : $"{name} has {figure} that cannot be taken from it."));
            }
        }
    }

    /// <summary>Holds a value against its limits. The multiplier is positive for the upper limit, and negative for the lower.</summary>
    private void Check(string name, Quantity quantity, double value, (double Lower, double Upper) limits, double multiplier)
    {
        double above = value - limits.Upper, below = limits.Lower - value, excess = Math.Max(above, below), size = excess / quantity.Scale;
        if (!double.IsFinite(size) || size < -Noticeable)
        {
            return;
        }

        bool passed = size > Noticeable, upper = passed || limits.Lower < limits.Upper ? above > below : multiplier > 0;
        double pressure = EarlierResult.Known(Math.Abs(multiplier)) * quantity.Scale / quantity.Penalty;
        _strongestPressure = Math.Max(_strongestPressure, Math.Min(pressure, 1));
        int decimals = Cause.Decimals(value, passed ? excess : 0);
        string limit = $"{(upper ? quantity.Upper : quantity.Lower)} of {Amount(upper ? limits.Upper : limits.Lower)}";
        if (passed)
        {
            Passed.Add(new(quantity.Penalty * size, $"{name} would have to {quantity.Verb} {Amount(value)}, {Amount(excess)} {(upper ? "above" : "below")} its {limit}."));
        }
        else if (pressure > 0 && limits != (0, 0))
        {
            _reached.Add(new(pressure, $"{name} is held at its {limit}; relaxing that would help too."));
        }

        string Amount(double amount) => Cause.Figure(amount, decimals) + quantity.Unit;
    }

    /// <summary>How to speak of one kind of limit, and how to weigh it: its penalty is for each <paramref name="Scale"/> of its unit.</summary>
    private readonly record struct Quantity(string Verb, string Unit, double Scale, double Penalty)
    {
        public string Lower { get; init; } = "minimum";

        public string Upper { get; init; } = "maximum";
    }
}
