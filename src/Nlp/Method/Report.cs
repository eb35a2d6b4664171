namespace TwoLevelAdmm.Nlp;

/// <summary>The scalars that answer a <see cref="Command"/>. All are doubles, so that a report travels as a plain vector.</summary>
internal record struct Report
{
    /// <summary>Positive if a value was not finite or a pivot was zero. Nothing else in the report then holds.</summary>
    public double Faults;

    /// <summary>The scaled objective f.</summary>
    public double Objective;

    /// <summary>The barrier B, so that φ = f + μB.</summary>
    public double Barrier;

    /// <summary>θ, the 1-norm of the scaled constraints' residual.</summary>
    public double Violation;

    /// <summary>In restoration, the objective of the restoration problem.</summary>
    public double ElasticObjective;

    /// <summary>In restoration, θ of the restoration problem.</summary>
    public double ElasticViolation;

    /// <summary>The largest residual of a row: of the problem being solved, or of a linear solve.</summary>
    public double PrimalError;

    /// <summary>The largest residual of stationarity: of the problem being solved, or of a linear solve.</summary>
    public double DualError;

    /// <summary>The sum of squares behind <see cref="DualError"/>, at a point.</summary>
    public double DualSquares;

    /// <summary>The most that rounding can put into the dual residual of a shared variable.</summary>
    public double SharedRounding;

    public double LargestViolation;
    public double LargestUnscaledViolation;
    public double UnscaledViolationSquares;

    /// <summary>The largest variable; after Begin, the largest objective gradient; after Substitute, the largest dw.</summary>
    public double Largest;

    /// <summary>After Substitute, the largest dy.</summary>
    public double LargestRowStep;

    /// <summary>Over the products of each limit's distance and multiplier.</summary>
    public double LargestGap, SmallestGap, GapSum;

    public double LimitCount, LimitMultiplierSum, RowCount, RowMultiplierSum;

    /// <summary>The negative eigenvalues beyond one for each row.</summary>
    public double ExcessNegative;

    /// <summary>Positive if the linear solver cannot count eigenvalues.</summary>
    public double InertiaUnknown;

    /// <summary>The largest share of its distance, and of its multiplier, that a limit loses in a full step.</summary>
    public double PrimalApproach, DualApproach;

    /// <summary>∇φᵀd for the step d.</summary>
    public double Slope;

    /// <summary>dᵀ(H + Σ)d, with the rows' shift.</summary>
    public double Curvature;

    /// <summary>Adds another part's report.</summary>
    public void Merge(in Report other)
    {
        Faults += other.Faults;
        Objective += other.Objective;
        Barrier += other.Barrier;
        Violation += other.Violation;
        ElasticObjective += other.ElasticObjective;
        ElasticViolation += other.ElasticViolation;
        PrimalError = Math.Max(PrimalError, other.PrimalError);
        DualError = Math.Max(DualError, other.DualError);
        DualSquares += other.DualSquares;
        SharedRounding = Math.Max(SharedRounding, other.SharedRounding);
        LargestViolation = Math.Max(LargestViolation, other.LargestViolation);
        LargestUnscaledViolation = Math.Max(LargestUnscaledViolation, other.LargestUnscaledViolation);
        UnscaledViolationSquares += other.UnscaledViolationSquares;
        Largest = Math.Max(Largest, other.Largest);
        LargestRowStep = Math.Max(LargestRowStep, other.LargestRowStep);
        LargestGap = Math.Max(LargestGap, other.LargestGap);
        SmallestGap = Math.Min(SmallestGap, other.SmallestGap);
        GapSum += other.GapSum;
        LimitCount += other.LimitCount;
        LimitMultiplierSum += other.LimitMultiplierSum;
        RowCount += other.RowCount;
        RowMultiplierSum += other.RowMultiplierSum;
        ExcessNegative += other.ExcessNegative;
        InertiaUnknown += other.InertiaUnknown;
        PrimalApproach = Math.Max(PrimalApproach, other.PrimalApproach);
        DualApproach = Math.Max(DualApproach, other.DualApproach);
        Slope += other.Slope;
        Curvature += other.Curvature;
    }
}
