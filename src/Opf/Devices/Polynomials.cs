namespace TwoLevelAdmm.Opf;

/// <summary>A sum of polynomials, each in a variable of its own.</summary>
internal sealed class Polynomials
{
    /// <summary>Coefficients come highest power first.</summary>
    private readonly List<(int Variable, double[] Coefficients)> _terms = [];
    private readonly List<(int Variable, double[] Coefficients)> _curved = [];

    public double Constant { get; set; }

    /// <summary>The variables on the diagonal of the Hessian.</summary>
    public IEnumerable<int> CurvedVariables => _curved.Select(term => term.Variable);

    public void Add(int variable, double[] coefficients)
    {
        _terms.Add((variable, coefficients));
        if (coefficients.Length > 2)
        {
            _curved.Add((variable, coefficients));
        }
    }

    public double At(ReadOnlySpan<double> x)
    {
        double total = Constant;
        foreach (var (variable, coefficients) in _terms)
        {
            total += Horner(coefficients, x[variable]).Value;
        }

        return total;
    }

    public void Gradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        foreach (var (variable, coefficients) in _terms)
        {
            gradient[variable] = Horner(coefficients, x[variable]).Slope;
        }
    }

    /// <summary>Writes the second derivatives in the order of <see cref="CurvedVariables"/>, and returns their number.</summary>
    public int Curvature(ReadOnlySpan<double> x, double factor, Span<double> diagonal)
    {
        int next = 0;
        foreach (var (variable, coefficients) in _curved)
        {
            diagonal[next++] = factor * Horner(coefficients, x[variable]).Curvature;
        }

        return next;
    }

    private static (double Value, double Slope, double Curvature) Horner(double[] coefficients, double at)
    {
        double value = 0, slope = 0, curvature = 0;
        foreach (double coefficient in coefficients)
        {
            (value, slope, curvature) = ((value * at) + coefficient, (slope * at) + value, (curvature * at) + (2 * slope));
        }

        return (value, slope, curvature);
    }
}
