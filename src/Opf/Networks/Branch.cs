namespace TwoLevelAdmm.Opf;

/// <summary>A line or transformer: a π section behind an ideal transformer at the from end.</summary>
/// <param name="From">The number of the bus at the from end.</param>
/// <param name="To">The number of the bus at the to end.</param>
public sealed record Branch(int From, int To)
{
    /// <summary>False drops the branch.</summary>
    public bool InService { get; init; } = true;

    /// <summary>Series resistance.</summary>
    public double ResistancePu { get; init; }

    /// <summary>Series reactance.</summary>
    public double ReactancePu { get; init; }

    /// <summary>Total charging susceptance, half of it at each end.</summary>
    public double ChargingPu { get; init; }

    /// <summary>The off-nominal turns ratio.</summary>
    public double TapRatio { get; init; } = 1;

    /// <summary>The phase shift; a positive shift delays the to end.</summary>
    public double ShiftDeg { get; init; }

    /// <summary>The limit on apparent power at each end.</summary>
    public double RatingMva { get; init; } = double.PositiveInfinity;

    /// <summary>The lower limit on the from angle less the to angle.</summary>
    public double MinAngleDeg { get; init; } = double.NegativeInfinity;

    /// <summary>The upper limit on the from angle less the to angle.</summary>
    public double MaxAngleDeg { get; init; } = double.PositiveInfinity;
}
