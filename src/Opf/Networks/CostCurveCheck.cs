namespace TwoLevelAdmm.Opf;

/// <summary>Finds what is wrong with a cost curve.</summary>
internal static class CostCurveCheck
{
    /// <summary>
    /// How far a segment's line may pass above another point, as a share of the curve's largest cost. It is about
    /// the error of points typed with four digits, such as 33.33 MW.
    /// </summary>
    private const double Rounding = 1e-3;

    public static FormattableString? FaultOf(CostCurve curve)
    {
        var coefficients = curve.Coefficients;
        for (int k = 0; k < coefficients.Count; k++)
        {
            if (!double.IsFinite(coefficients[k]))
            {
                return $"has the coefficient {coefficients[k]}.";
            }
        }

        return curve.Points.Count > 0 ? FaultOf(curve.Points) : null;
    }

    private static FormattableString? FaultOf(IReadOnlyList<(double Output, double Cost)> points)
    {
        if (points.Count < 2)
        {
            return $"needs at least two points.";
        }

        double tolerance = 0;
        for (int k = 0; k < points.Count; k++)
        {
            var (output, cost) = points[k];
            if (!double.IsFinite(output) || !double.IsFinite(cost))
            {
                return $"has the point ({output}, {cost}).";
            }

            if (k > 0 && output < points[k - 1].Output)
            {
                return $"must list its points by rising output, but {output} follows {points[k - 1].Output}.";
            }

            tolerance = Math.Max(tolerance, Rounding * Math.Abs(cost));
        }

        return Nonconvexity(points, 0, 1, tolerance) ?? Nonconvexity(points, points.Count - 1, -1, tolerance);
    }

    /// <summary>Walks along the curve in one direction, holding each point against the steepest segment before it.</summary>
    private static FormattableString? Nonconvexity(IReadOnlyList<(double Output, double Cost)> points, int first, int step, double tolerance)
    {
        double steepest = double.NegativeInfinity;
        var anchor = points[first];
        for (int k = first + step; k >= 0 && k < points.Count; k += step)
        {
            var (previous, point) = (points[k - step], points[k]);
            double width = Math.Abs(point.Output - previous.Output), rise = point.Cost - previous.Cost;
            if (width == 0 ? Math.Abs(rise) > tolerance : !double.IsFinite(rise / width))
            {
                return $"jumps from {previous.Cost} to {point.Cost} at the output {point.Output}.";
            }

            if (width > 0 && rise / width >= steepest)
            {
                (steepest, anchor) = (rise / width, point);
            }
            else if (width > 0 && anchor.Cost + (steepest * Math.Abs(point.Output - anchor.Output)) - point.Cost > tolerance)
            {
                return $"is not convex: its slope falls at the output {anchor.Output}.";
            }
        }

        return null;
    }
}
