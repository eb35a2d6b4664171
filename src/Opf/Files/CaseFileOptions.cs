namespace TwoLevelAdmm.Opf;

/// <summary>Choices in reading a case.</summary>
public sealed record CaseFileOptions
{
    /// <summary>A file that <see cref="CostFile"/> reads. Its costs replace those that the case has for the same units.</summary>
    public string? CostsPath { get; init; }

    /// <summary>Which of a branch's ratings is its normal one, counted from 1. A MATPOWER case has 3, and a PSS/E case 3 or 12.</summary>
    public int RatingSet { get; init; } = 1;

    /// <summary>Which one holds after a contingency. Null takes the third, or where that is zero the second. Where it is zero, the normal rating stays.</summary>
    public int? EmergencyRatingSet { get; init; }

    /// <summary>Whether PSS/E equipment in service that the model cannot represent is left out with a warning. If not, the case is refused.</summary>
    public bool LeaveOutUnsupported { get; init; }
}
