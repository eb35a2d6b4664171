namespace TwoLevelAdmm.Opf;

/// <summary>A DC link. It draws P at the from bus and delivers P − <see cref="LossMw"/> − <see cref="LossFactor"/>·P at the to bus.</summary>
/// <param name="From">The number of the sending bus.</param>
/// <param name="To">The number of the receiving bus.</param>
public sealed record DcLine(int From, int To)
{
    /// <summary>False drops the link.</summary>
    public bool InService { get; init; } = true;

    /// <summary>The least power drawn at the from bus.</summary>
    public double MinMw { get; init; }

    /// <summary>The greatest power drawn at the from bus.</summary>
    public double MaxMw { get; init; }

    /// <summary>The least reactive injection at the from bus.</summary>
    public double MinFromMvar { get; init; }

    /// <summary>The greatest reactive injection at the from bus.</summary>
    public double MaxFromMvar { get; init; }

    /// <summary>The least reactive injection at the to bus.</summary>
    public double MinToMvar { get; init; }

    /// <summary>The greatest reactive injection at the to bus.</summary>
    public double MaxToMvar { get; init; }

    /// <summary>The constant loss.</summary>
    public double LossMw { get; init; }

    /// <summary>The loss per unit of power drawn.</summary>
    public double LossFactor { get; init; }

    /// <summary>The cost of the power drawn, if any.</summary>
    public CostCurve? Cost { get; init; }
}
