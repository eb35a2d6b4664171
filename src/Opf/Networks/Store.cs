namespace TwoLevelAdmm.Opf;

/// <summary>
/// A store of energy. It gives its bus P = discharge − charge − <see cref="LossMw"/> − r·I² and
/// Q = q − <see cref="LossMvar"/> − x·I², where q is its converter's reactive output and I its current.
/// </summary>
/// <param name="Bus">The number of its bus.</param>
public sealed record Store(int Bus)
{
    /// <summary>False drops the store.</summary>
    public bool InService { get; init; } = true;

    /// <summary>The energy that it holds at the start.</summary>
    public double EnergyMwh { get; init; }

    /// <summary>The most energy that it can hold.</summary>
    public double CapacityMwh { get; init; }

    /// <summary>The greatest charging power.</summary>
    public double MaxChargeMw { get; init; }

    /// <summary>The greatest discharging power.</summary>
    public double MaxDischargeMw { get; init; }

    /// <summary>The share of the charging power that is stored.</summary>
    public double ChargeEfficiency { get; init; } = 1;

    /// <summary>The share of the energy taken out that is delivered.</summary>
    public double DischargeEfficiency { get; init; } = 1;

    /// <summary>The limit on the apparent power at its bus.</summary>
    public double RatingMva { get; init; } = double.PositiveInfinity;

    /// <summary>The least q.</summary>
    public double MinMvar { get; init; }

    /// <summary>The greatest q.</summary>
    public double MaxMvar { get; init; }

    /// <summary>r.</summary>
    public double ResistancePu { get; init; }

    /// <summary>x.</summary>
    public double ReactancePu { get; init; }

    /// <summary>The constant active loss.</summary>
    public double LossMw { get; init; }

    /// <summary>The constant reactive loss.</summary>
    public double LossMvar { get; init; }
}
