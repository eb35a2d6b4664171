namespace TwoLevelAdmm.Opf;

/// <summary>
/// Replaces each polynomial cost f that is not convex on its range [l, u] with f + α·(P − l)·(P − u), which is convex
/// for a large enough α and nowhere above f on the range. A concave quadratic becomes its chord.
/// </summary>
internal static class ConvexCosts
{
    /// <summary>Curvature is bounded piece by piece, since the bound on a short piece is tight.</summary>
    private const int Pieces = 64;

    /// <summary>Returns null if a cost on an unlimited range cannot be shown to be convex.</summary>
    public static Grid? Underestimate(Grid grid)
    {
        bool possible = true;
        var convex = Device.All.Aggregate(grid, (changed, device) => device.WithCosts(changed, Below));
        return possible ? convex : null;

        CostCurve? Below(CostCurve? curve, double lower, double upper)
        {
            if (curve is not { Coefficients.Count: > 2 })
            {
                return curve;
            }

            double[] coefficients = [.. curve.Coefficients];
            double alpha = -LeastCurvature(coefficients, lower, upper) / 2;
            if (alpha <= 0)
            {
                return curve;
            }

            coefficients[^3] += alpha;
            coefficients[^2] -= alpha * (lower + upper);
            coefficients[^1] += alpha * lower * upper;
            possible &= Array.TrueForAll(coefficients, double.IsFinite);
            return CostCurve.Polynomial(coefficients);
        }
    }

    /// <summary>A lower bound on a polynomial's second derivative over a range.</summary>
    private static double LeastCurvature(double[] coefficients, double lower, double upper)
    {
        int degree = coefficients.Length - 1;
        double[] second = [.. coefficients[..^2].Select((coefficient, k) => coefficient * (degree - k) * (degree - k - 1))];
        if (second.Length == 1 || !double.IsFinite(upper - lower))
        {
            double origin = Math.Clamp(0, lower, upper);
            return Math.Min(Least(second, origin, lower - origin), Least(second, origin, upper - origin));
        }

        double width = (upper - lower) / Pieces;
        return Enumerable.Range(0, Pieces).Min(piece => Least(second, lower + (piece * width), width));
    }

    /// <summary>A lower bound on a polynomial between origin and origin + reach: its Taylor series there, less every term that could be positive.</summary>
    private static double Least(double[] polynomial, double origin, double reach)
    {
        double[] taylor = [.. polynomial];
        double least = 0;
        for (int power = 0; power < taylor.Length; power++)
        {
            for (int k = 1; k < taylor.Length - power; k++)
            {
                taylor[k] += origin * taylor[k - 1];
            }

            double coefficient = taylor[^(power + 1)];
            least += power == 0 || coefficient == 0 ? coefficient : Math.Min(0, coefficient * Math.Pow(reach, power));
        }

        return least;
    }
}
