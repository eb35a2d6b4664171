namespace TwoLevelAdmm.Nlp;

/// <summary>One problem under the barrier method: the original, or the restoration problem. It holds the current point's report, μ and the filter.</summary>
internal sealed class Phase(bool restoring)
{
    /// <summary>s_max: multipliers larger than this on average loosen the dual tolerances in proportion.</summary>
    private const double LargeMultiplier = 100;

    public bool Restoring => restoring;

    public Filter Filter { get; } = new();

    public Report Point { get; set; }

    public double Mu { get; set; }

    /// <summary>How far the objective's scale exceeds the one that fits its steepest slope. Multipliers may be that much larger without loosening a test.</summary>
    public double Magnification { get; set; } = 1;

    public void Start(in Report point, double mu)
    {
        (Point, Mu) = (point, mu);
        Filter.Start(MeritOf(point).Theta);
    }

    public Merit MeritOf(in Report report) => restoring
        ? new(report.ElasticViolation, report.ElasticObjective + (Mu * report.Barrier))
        : new(report.Violation, report.Objective + (Mu * report.Barrier));

    /// <summary>E_μ, the scaled error in the first-order conditions of the barrier problem. NaN stays NaN.</summary>
    public double Error(double mu)
    {
        var point = Point;
        double dualScale = Math.Max(1, (point.RowMultiplierSum + point.LimitMultiplierSum) / Math.Max(1, point.RowCount + point.LimitCount) / (LargeMultiplier * Magnification));
        double gapScale = Math.Max(1, point.LimitMultiplierSum / Math.Max(1, point.LimitCount) / (LargeMultiplier * Magnification));
        double gap = point.LimitCount > 0 ? Math.Max(point.LargestGap - mu, mu - point.SmallestGap) : 0;
        return Math.Max(point.PrimalError, Math.Max(point.DualError / dualScale, gap / gapScale));
    }
}
