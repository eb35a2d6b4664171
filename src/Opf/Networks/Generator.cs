namespace TwoLevelAdmm.Opf;

/// <summary>
/// A generating unit. With <see cref="MinMw"/> below zero, <see cref="MaxMw"/> zero and exactly one nonzero reactive
/// limit, it is a dispatchable load at constant power factor. Limits may be infinite.
/// </summary>
/// <param name="Bus">The number of its bus.</param>
public sealed record Generator(int Bus)
{
    /// <summary>False drops the unit.</summary>
    public bool InService { get; init; } = true;

    /// <summary>What tells the units at one bus apart. Null numbers them from 1, in the order of their rows.</summary>
    public string? UnitId { get; init; }

    /// <summary>The least active output.</summary>
    public double MinMw { get; init; }

    /// <summary>The greatest active output.</summary>
    public double MaxMw { get; init; } = double.PositiveInfinity;

    /// <summary>The least reactive output.</summary>
    public double MinMvar { get; init; } = double.NegativeInfinity;

    /// <summary>The greatest reactive output.</summary>
    public double MaxMvar { get; init; } = double.PositiveInfinity;

    /// <summary>How far the active output may move after a contingency. Null takes 10% of the size of <see cref="MaxMw"/>.</summary>
    public double? RedispatchMw { get; init; }

    /// <summary>How far the active output may move in an hour, from one period to the next. Null is no limit.</summary>
    public double? RampMwPerHour { get; init; }

    /// <summary>The cost of active output. Minimising cost needs one on every unit in service.</summary>
    public CostCurve? Cost { get; init; }

    /// <summary>The cost of reactive output, if any.</summary>
    public CostCurve? ReactiveCost { get; init; }

    /// <summary>Reactive limits that depend on active output, if any.</summary>
    public CapabilityCurve? Capability { get; init; }

    /// <summary>Reactive over active power for a dispatchable load; null for an ordinary unit.</summary>
    internal double? LoadPowerRatio =>
        MinMw < 0 && MaxMw == 0 && (MinMvar == 0) != (MaxMvar == 0) && double.IsFinite(MinMvar + MaxMvar + MinMw) ? (MinMvar + MaxMvar) / MinMw : null;
}

/// <summary>Two straight lines that bound reactive output, each given at two different active outputs.</summary>
/// <param name="FirstMw">The first active output.</param>
/// <param name="FirstMinMvar">The least reactive output there.</param>
/// <param name="FirstMaxMvar">The greatest reactive output there.</param>
/// <param name="SecondMw">The second active output.</param>
/// <param name="SecondMinMvar">The least reactive output there.</param>
/// <param name="SecondMaxMvar">The greatest reactive output there.</param>
public sealed record CapabilityCurve(double FirstMw, double FirstMinMvar, double FirstMaxMvar, double SecondMw, double SecondMinMvar, double SecondMaxMvar);
