namespace TwoLevelAdmm.Opf;

/// <summary>A line or transformer: a π section behind an ideal transformer at the from end.</summary>
/// <param name="From">The number of the bus at the from end.</param>
/// <param name="To">The number of the bus at the to end.</param>
public sealed record Branch(int From, int To)
{
    /// <summary>Below this impedance, a flow is too steep a function of the voltages for a rating to be held through them.</summary>
    internal const double LeastLinePu = 2e-5;

    /// <summary>False drops the branch.</summary>
    public bool InService { get; init; } = true;

    /// <summary>What tells parallel branches apart. Null numbers them from 1, in the order of their rows.</summary>
    public string? Circuit { get; init; }

    /// <summary>Series resistance.</summary>
    public double ResistancePu { get; init; }

    /// <summary>Series reactance. A breaker or bus coupler may have neither this nor resistance.</summary>
    public double ReactancePu { get; init; }

    /// <summary>Total charging susceptance, half of it at each end.</summary>
    public double ChargingPu { get; init; }

    /// <summary>Total shunt conductance, such as iron losses. It stands beside the charging, half of it at each end.</summary>
    public double ConductancePu { get; init; }

    /// <summary>A shunt at the from bus that is switched with the branch. It is outside the tap, the flow and the rating.</summary>
    public BusShunt? FromShunt { get; init; }

    /// <summary>The same at the to bus.</summary>
    public BusShunt? ToShunt { get; init; }

    /// <summary>The off-nominal turns ratio.</summary>
    public double TapRatio { get; init; } = 1;

    /// <summary>The phase shift; a positive shift delays the to end.</summary>
    public double ShiftDeg { get; init; }

    /// <summary>The limit on apparent power at each end.</summary>
    public double RatingMva { get; init; } = double.PositiveInfinity;

    /// <summary>The limit on apparent power after a contingency. Null takes <see cref="RatingMva"/>.</summary>
    public double? EmergencyRatingMva { get; init; }

    /// <summary>The lower limit on the from angle less the to angle.</summary>
    public double MinAngleDeg { get; init; } = double.NegativeInfinity;

    /// <summary>The upper limit on the from angle less the to angle.</summary>
    public double MaxAngleDeg { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it leads from a bus back to it at the same voltage, so that its series impedance carries nothing.</summary>
    internal bool IsIdleLoop => From == To && TapRatio == 1 && ShiftDeg == 0;

    /// <summary>The size of the series impedance.</summary>
    internal double ImpedancePu => Math.Sqrt((ResistancePu * ResistancePu) + (ReactancePu * ReactancePu));

    /// <summary>Whether it joins two buses with next to no impedance, as a breaker or a bus coupler does.</summary>
    internal bool IsCoupler => ImpedancePu < LeastLinePu && From != To;
}

/// <summary>A constant admittance from a bus to ground.</summary>
/// <param name="Mw">Active power that it draws at 1 per unit.</param>
/// <param name="Mvar">Reactive power that it injects at 1 per unit.</param>
public sealed record BusShunt(double Mw, double Mvar);
