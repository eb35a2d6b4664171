using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>Finds the limits that a point passes, the buses that it leaves out of balance, and the limits that hold it back.</summary>
internal sealed class LimitSurvey
{
    /// <summary>How the sentences of <see cref="Lacks"/> end.</summary>
    public const string NotBrought = "that cannot be brought to it.", NotTaken = "that cannot be taken from it.";

    /// <summary>A smaller excess, in typical loads, per unit of voltage or radians, is the solver's own tolerance.</summary>
    public const double Noticeable = 1e-5;

    /// <summary>A limit that is reached counts only if its multiplier is at least this share of the strongest, each over its penalty.</summary>
    private const double LeastPressure = 0.1;

    private readonly double _typicalMva;
    private readonly double _worth;
    private readonly List<(double Pressure, Func<string> Name, Limit Limit, bool IsUpper)> _reached = [];
    private double _strongestPressure;

    /// <param name="grid">A whole grid or a region.</param>
    /// <param name="point">The point.</param>
    /// <param name="names">What to call equipment.</param>
    /// <param name="pricePerMw">What the point's objective pays for a MW that is lacking; null if it pays <see cref="Penalties"/>.</param>
    /// <param name="typicalMva">The load that power counts in; null for the grid's own.</param>
    public LimitSurvey(Grid grid, EarlierResult point, EquipmentNames names, double? pricePerMw = null, double? typicalMva = null)
    {
        _typicalMva = typicalMva ?? Penalties.TypicalLoadMva(grid);
        _worth = pricePerMw * _typicalMva ?? 1;

        // What each bus draws beyond what it gets, in MW and MVAr.
        var lack = new Complex[grid.Buses.Length];
        foreach (var kind in Device.Listed)
        {
            foreach (var item in kind.Survey(grid, point))
            {
                lack[item.Place.From] -= item.GivesFromMva;
                lack[item.Place.To] -= item.GivesToMva;
                foreach (var limit in item.Limits)
                {
                    Check(() => names.Of(kind, item), limit);
                }
            }
        }

        var shunts = grid.Shunts();
        for (int bus = 0; bus < grid.OwnBusCount; bus++)
        {
            var data = grid.Buses[bus].Data;
            var solved = point.Buses[data.Id];
            Check(() => EquipmentNames.Of(data), new(Measure.Voltage, "run at", bus, solved.VoltagePu, new(data.MinVoltagePu, data.MaxVoltagePu), solved.MinVoltageMultiplier, solved.MaxVoltageMultiplier));
            var net = lack[bus] + new Complex(data.LoadMw, data.LoadMvar) + (new Complex(shunts[bus].Mw, -shunts[bus].Mvar) * solved.VoltagePu * solved.VoltagePu);
            Passed.AddRange(Lacks(data, net, Noticeable * _typicalMva).Select(cause => cause with { Severity = Penalties.Imbalance * cause.Severity / _typicalMva }));
        }
    }

    public List<Cause> Passed { get; } = [];

    /// <summary>What a bus lacks or has too much of, beyond a least amount. Severities are the amounts.</summary>
    public static IEnumerable<Cause> Lacks(Bus bus, Complex lackMva, double least)
    {
        foreach (var (amount, unit) in new[] { (lackMva.Real, "MW"), (lackMva.Imaginary, "MVAr") })
        {
            if (double.IsFinite(amount) && Math.Abs(amount) > least)
            {
                string name = EquipmentNames.Of(bus), figure = $"{Cause.Figure(Math.Abs(amount), Cause.Decimals(amount, 0))} {unit}";
                yield return new(Math.Abs(amount), amount > 0 ? $"{name} lacks {figure} {NotBrought}" : $"{name} has {figure} {NotTaken}");
            }
        }
    }

    /// <summary>The limits that are reached and press hard, strongest first, each as a sentence with the given end.</summary>
    public IEnumerable<string> Binding(string end) => _reached
        .Where(reached => reached.Pressure >= LeastPressure * _strongestPressure)
        .OrderByDescending(reached => reached.Pressure)
        .Select(reached => $"{reached.Name()} is held at its {Bound(reached.Limit, reached.IsUpper, Cause.Decimals(reached.Limit.Value, 0))}{end}");

    private static string Amount(Measure measure, double amount, int decimals) => Cause.Figure(amount, decimals) + measure switch
    {
        Measure.Reactive => " MVAr",
        Measure.Rating => " MVA",
        Measure.Angle => "°",
        Measure.Voltage => " pu",
        Measure.Energy => " MWh",
        _ => " MW",
    };

    private static string Bound(in Limit limit, bool upper, int decimals)
    {
        string name = limit.Measure switch
        {
            Measure.Rating => "rating",
            Measure.Angle => upper ? "upper angle limit" : "lower angle limit",
            Measure.Voltage => upper ? "maximum voltage" : "minimum voltage",
            Measure.Ramp => upper ? "highest reachable output" : "lowest reachable output",
            _ => upper ? "maximum" : "minimum",
        };
        return $"{name} of {Amount(limit.Measure, upper ? limit.Range.Most : limit.Range.Least, decimals)}";
    }

    /// <summary>Holds a value against its limits.</summary>
    private void Check(Func<string> name, in Limit limit)
    {
        // The measure's penalty is for this much of its unit.
        double scale = limit.Measure switch { Measure.Angle => double.RadiansToDegrees(1), Measure.Voltage => 1, _ => _typicalMva };
        double above = limit.Value - limit.Range.Most, below = limit.Range.Least - limit.Value, excess = Math.Max(above, below), size = excess / scale;
        if (!double.IsFinite(size) || size < -Noticeable)
        {
            return;
        }

        double multiplier = limit.UpperMultiplier - limit.LowerMultiplier, penalty = Penalties.Of(limit.Measure);
        bool passed = size > Noticeable, upper = passed || limit.Range.Least < limit.Range.Most ? above > below : multiplier > 0;
        double pressure = EarlierResult.Known(Math.Abs(multiplier)) * scale / penalty / _worth;
        _strongestPressure = Math.Max(_strongestPressure, Math.Min(pressure, 1));
        if (passed)
        {
            int decimals = Cause.Decimals(limit.Value, excess);
            string value = Amount(limit.Measure, limit.Value, decimals), beyond = $"{Amount(limit.Measure, excess, decimals)} {(upper ? "above" : "below")}";
            Passed.Add(new(penalty * size, $"{name()} would have to {limit.Verb} {value}, {beyond} its {Bound(limit, upper, decimals)}."));
        }
        else if (pressure > 0 && limit.Range != default)
        {
            _reached.Add((pressure, name, limit, upper));
        }
    }
}
