namespace TwoLevelAdmm.Opf;

/// <summary>A dispatched store.</summary>
public sealed record StoreResult
{
    internal StoreResult()
    {
    }

    /// <summary>Its place in the network's list, counted from 1.</summary>
    public int Row { get; internal init; }

    /// <summary>Its bus number.</summary>
    public int Bus { get; internal init; }

    /// <summary>The charging power.</summary>
    public double ChargeMw { get; internal init; }

    /// <summary>The discharging power.</summary>
    public double DischargeMw { get; internal init; }

    /// <summary>Active power that it gives its bus.</summary>
    public double Mw { get; internal init; }

    /// <summary>Reactive power that it gives its bus.</summary>
    public double Mvar { get; internal init; }

    /// <summary>The energy that it holds at the end of the period.</summary>
    public double EnergyMwh { get; internal init; }

    /// <summary>The saving from one more MWh in it during the period.</summary>
    public double EnergyValue { get; internal init; }
}
