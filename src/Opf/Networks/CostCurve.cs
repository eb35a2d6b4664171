namespace TwoLevelAdmm.Opf;

/// <summary>A cost per hour as a function of output in MW or MVAr.</summary>
public sealed class CostCurve
{
    private CostCurve(double[] coefficients, (double Output, double Cost)[] points)
    {
        Coefficients = coefficients;
        Points = points;
    }

    /// <summary>A polynomial's coefficients, highest power first; empty for a piecewise-linear curve.</summary>
    public IReadOnlyList<double> Coefficients { get; }

    /// <summary>A piecewise-linear curve's points, by rising output; empty for a polynomial.</summary>
    public IReadOnlyList<(double Output, double Cost)> Points { get; }

    /// <summary>A polynomial, highest power first: <c>Polynomial(a, b, c)</c> is a·P² + b·P + c.</summary>
    public static CostCurve Polynomial(params ReadOnlySpan<double> coefficients) => new(coefficients.ToArray(), []);

    /// <summary>The convex curve through the points, continued beyond its ends.</summary>
    public static CostCurve PiecewiseLinear(params ReadOnlySpan<(double Output, double Cost)> points) => new([], points.ToArray());

    /// <summary>The cost per hour at an output.</summary>
    public double At(double output)
    {
        if (Points.Count > 0)
        {
            return Segments().Select(line => line.Intercept + (line.Slope * output)).DefaultIfEmpty(Points[0].Cost).Max();
        }

        double cost = 0;
        foreach (double coefficient in Coefficients)
        {
            cost = (cost * output) + coefficient;
        }

        return cost;
    }

    /// <summary>The lines whose maximum is the piecewise-linear curve. Repeated points give none.</summary>
    internal IEnumerable<(double Slope, double Intercept)> Segments()
    {
        for (int k = 1; k < Points.Count; k++)
        {
            var (left, right) = (Points[k - 1], Points[k]);
            if (right.Output > left.Output)
            {
                double slope = (right.Cost - left.Cost) / (right.Output - left.Output);
                yield return (slope, left.Cost - (slope * left.Output));
            }
        }
    }
}
