namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Keeps the objective's scale σ fitted to what the solution costs. The first σ fits the steepest slope, which may belong
/// to a variable that never leaves its limit. Beside it every other slope would be lost in the tolerance.
/// </summary>
internal static class CostScale
{
    /// <summary>The scaled objective for each limit that the method's constants suit. The final duality gap is μ over this, as a share of the objective.</summary>
    private const double UsualWorth = 0.3;

    /// <summary>σ changes once the worth is off by this factor: upwards, and downwards.</summary>
    private const double TooSmall = 15, TooLarge = 300;

    /// <summary>The mean multiplier of an equality that goes with a worth of 1. It stands in where the objective's terms cancel.</summary>
    private const double PricePerWorth = 300;

    /// <summary>An objective below this, in the problem's own units, need be no more exact than one of this size.</summary>
    private const double Trifle = 1e-2;

    /// <summary>The σ for a point that was measured at another. It is never below the one that fits the steepest slope.</summary>
    public static double For(in Report point, double mu, double scale, double fitting)
    {
        double worth = Math.Max(Math.Max(mu, point.EqualityMultiplierSum / Math.Max(1, point.RowCount) / PricePerWorth), Math.Max(Math.Abs(point.Objective), Trifle * scale) / point.LimitCount);
        bool fits = worth is >= UsualWorth / TooSmall and <= UsualWorth * TooLarge;
        return fits || point.LimitCount == 0 || point.Faults > 0 ? scale : Math.Max(fitting, scale * UsualWorth / worth);
    }
}
