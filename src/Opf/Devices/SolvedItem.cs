using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>What a limit is on.</summary>
internal enum Measure
{
    /// <summary>A source's MW.</summary>
    Active,

    /// <summary>MVAr.</summary>
    Reactive,

    /// <summary>The MW that a link carries.</summary>
    Transfer,

    /// <summary>MVA.</summary>
    Rating,

    /// <summary>Degrees across a branch.</summary>
    Angle,

    /// <summary>Per unit.</summary>
    Voltage,

    /// <summary>MWh.</summary>
    Energy,

    /// <summary>A unit's MW, as far as it can move from another state.</summary>
    Ramp,
}

/// <summary>A solved value between its limits, in users' units.</summary>
/// <param name="Measure">What it is.</param>
/// <param name="Verb">What the item does with it, as in "would have to carry".</param>
/// <param name="Bus">The index of the bus at which it holds.</param>
/// <param name="Value">The value.</param>
/// <param name="Range">Its limits.</param>
/// <param name="LowerMultiplier">The lower limit's multiplier.</param>
/// <param name="UpperMultiplier">The upper limit's.</param>
internal readonly record struct Limit(Measure Measure, string Verb, int Bus, double Value, Interval Range, double LowerMultiplier, double UpperMultiplier);

/// <summary>One item of equipment at a solved point.</summary>
/// <param name="Title">What a sentence that starts with it calls it, before "row".</param>
/// <param name="Place">Its row and its buses.</param>
/// <param name="GivesFromMva">What it gives its only bus, or its from bus.</param>
/// <param name="GivesToMva">What it gives its to bus.</param>
/// <param name="Limits">Its limited values.</param>
internal readonly record struct SolvedItem(string Title, Place Place, Complex GivesFromMva, Complex GivesToMva, Limit[] Limits)
{
    /// <summary>What tells it from its like at the same buses, if its file says: a word such as "circuit", and the label.</summary>
    public (string Word, string? Label) Tag { get; init; }
}
