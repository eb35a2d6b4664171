namespace TwoLevelAdmm.Opf;

/// <summary>A solved bus. A limit's multiplier is the saving from relaxing it by one unit, and is never negative.</summary>
public sealed record BusResult
{
    internal BusResult()
    {
    }

    /// <summary>The bus number.</summary>
    public int Id { get; internal init; }

    /// <summary>Its region, counted from 1.</summary>
    public int Region { get; internal init; }

    /// <summary>The voltage magnitude.</summary>
    public double VoltagePu { get; internal init; }

    /// <summary>The voltage angle.</summary>
    public double AngleDeg { get; internal init; }

    /// <summary>The cost of one more MW of load, per hour.</summary>
    public double Price { get; internal init; }

    /// <summary>The cost of one more MVAr of load, per hour.</summary>
    public double ReactivePrice { get; internal init; }

    /// <summary>The multiplier of the lower voltage limit, per unit of voltage.</summary>
    public double MinVoltageMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper voltage limit, per unit of voltage.</summary>
    public double MaxVoltageMultiplier { get; internal init; }

    /// <summary>Active demand that is not served, where imbalance is priced. An excess is negative.</summary>
    public double ShortMw { get; internal init; }

    /// <summary>The same for reactive demand.</summary>
    public double ShortMvar { get; internal init; }
}

/// <summary>A dispatched unit.</summary>
public sealed record GeneratorResult
{
    internal GeneratorResult()
    {
    }

    /// <summary>Its place in the network's list, counted from 1.</summary>
    public int Row { get; internal init; }

    /// <summary>Its bus number.</summary>
    public int Bus { get; internal init; }

    /// <summary>Active output.</summary>
    public double Mw { get; internal init; }

    /// <summary>Reactive output.</summary>
    public double Mvar { get; internal init; }

    /// <summary>The multiplier of the lower active limit, per MW.</summary>
    public double MinMwMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper active limit, per MW.</summary>
    public double MaxMwMultiplier { get; internal init; }

    /// <summary>The multiplier of the lower reactive limit, per MVAr.</summary>
    public double MinMvarMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper reactive limit, per MVAr.</summary>
    public double MaxMvarMultiplier { get; internal init; }

    /// <summary>The multiplier of the limit on its fall from the last period, or from the base state, per MW.</summary>
    public double RampDownMultiplier { get; internal init; }

    /// <summary>The multiplier of the limit on its rise, likewise.</summary>
    public double RampUpMultiplier { get; internal init; }
}

/// <summary>A solved branch. Power is positive into the branch.</summary>
public sealed record BranchResult
{
    internal BranchResult()
    {
    }

    /// <summary>Its place in the network's list, counted from 1.</summary>
    public int Row { get; internal init; }

    /// <summary>The bus number at the from end.</summary>
    public int From { get; internal init; }

    /// <summary>The bus number at the to end.</summary>
    public int To { get; internal init; }

    /// <summary>Active power at the from end.</summary>
    public double FromMw { get; internal init; }

    /// <summary>Reactive power at the from end.</summary>
    public double FromMvar { get; internal init; }

    /// <summary>Active power at the to end.</summary>
    public double ToMw { get; internal init; }

    /// <summary>Reactive power at the to end.</summary>
    public double ToMvar { get; internal init; }

    /// <summary>The multiplier of the rating at the from end, per MVA.</summary>
    public double FromRatingMultiplier { get; internal init; }

    /// <summary>The multiplier of the rating at the to end, per MVA.</summary>
    public double ToRatingMultiplier { get; internal init; }

    /// <summary>The multiplier of the lower angle limit, per degree.</summary>
    public double MinAngleMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper angle limit, per degree.</summary>
    public double MaxAngleMultiplier { get; internal init; }
}

/// <summary>A solved DC link.</summary>
public sealed record DcLineResult
{
    internal DcLineResult()
    {
    }

    /// <summary>Its place in the network's list, counted from 1.</summary>
    public int Row { get; internal init; }

    /// <summary>The sending bus's number.</summary>
    public int From { get; internal init; }

    /// <summary>The receiving bus's number.</summary>
    public int To { get; internal init; }

    /// <summary>Active power drawn at the from bus.</summary>
    public double FromMw { get; internal init; }

    /// <summary>Active power delivered at the to bus.</summary>
    public double ToMw { get; internal init; }

    /// <summary>Reactive power injected at the from bus.</summary>
    public double FromMvar { get; internal init; }

    /// <summary>Reactive power injected at the to bus.</summary>
    public double ToMvar { get; internal init; }

    /// <summary>The multiplier of the lower active limit, per MW.</summary>
    public double MinMwMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper active limit, per MW.</summary>
    public double MaxMwMultiplier { get; internal init; }

    /// <summary>The multiplier of the lower reactive limit at the from bus, per MVAr.</summary>
    public double MinFromMvarMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper reactive limit at the from bus, per MVAr.</summary>
    public double MaxFromMvarMultiplier { get; internal init; }

    /// <summary>The multiplier of the lower reactive limit at the to bus, per MVAr.</summary>
    public double MinToMvarMultiplier { get; internal init; }

    /// <summary>The multiplier of the upper reactive limit at the to bus, per MVAr.</summary>
    public double MaxToMvarMultiplier { get; internal init; }
}
