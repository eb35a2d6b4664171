namespace TwoLevelAdmm.Nlp.Tests;

/// <summary>A value with its gradient and Hessian, so that a test problem can be written as plain formulas.</summary>
internal sealed class Jet(double value, double[] gradient, double[,] hessian)
{
    public double Value => value;

    public double[] Gradient => gradient;

    public double[,] Hessian => hessian;

    public static implicit operator Jet(double constant) => new(constant, [], new double[0, 0]);

    public static Jet operator +(Jet a, Jet b) => Combine(a, b, a.Value + b.Value, 1, 1, 0, 0);

    public static Jet operator -(Jet a, Jet b) => Combine(a, b, a.Value - b.Value, 1, -1, 0, 0);

    public static Jet operator -(Jet a) => 0 - a;

    public static Jet operator *(Jet a, Jet b) => Combine(a, b, a.Value * b.Value, b.Value, a.Value, 0, 1);

    public static Jet operator /(Jet a, Jet b) => a * Pow(b, -1);

    /// <summary>The variables, numbered from 1 as in the literature.</summary>
    public static Jet[] Variables(ReadOnlySpan<double> x)
    {
        var variables = new Jet[x.Length + 1];
        for (int i = 0; i < x.Length; i++)
        {
            variables[i + 1] = new(x[i], new double[x.Length], new double[x.Length, x.Length]);
            variables[i + 1].Gradient[i] = 1;
        }

        return variables;
    }

    public static Jet Sq(Jet a) => a * a;

    public static Jet Pow(Jet a, double p) => Apply(a, Math.Pow(a.Value, p), p * Math.Pow(a.Value, p - 1), p * (p - 1) * Math.Pow(a.Value, p - 2));

    public static Jet Exp(Jet a) => Apply(a, Math.Exp(a.Value), Math.Exp(a.Value), Math.Exp(a.Value));

    public static Jet Log(Jet a) => Apply(a, Math.Log(a.Value), 1 / a.Value, -1 / (a.Value * a.Value));

    public static Jet Sin(Jet a) => Apply(a, Math.Sin(a.Value), Math.Cos(a.Value), -Math.Sin(a.Value));

    public static Jet Cos(Jet a) => Apply(a, Math.Cos(a.Value), -Math.Sin(a.Value), -Math.Cos(a.Value));

    public double Slope(int i) => gradient.Length > 0 ? gradient[i] : 0;

    public double Curvature(int i, int j) => gradient.Length > 0 ? hessian[i, j] : 0;

    private static Jet Apply(Jet a, double result, double first, double second) => Combine(a, 0, result, first, 0, second, 0);

    /// <summary>The chain rule for f(a, b), given f, f_a, f_b, f_aa and f_ab.</summary>
    private static Jet Combine(Jet a, Jet b, double result, double byA, double byB, double byAA, double byAB)
    {
        int n = Math.Max(a.Gradient.Length, b.Gradient.Length);
        var jet = new Jet(result, new double[n], new double[n, n]);
        for (int i = 0; i < n; i++)
        {
            jet.Gradient[i] = (byA * a.Slope(i)) + (byB * b.Slope(i));
            for (int j = 0; j < n; j++)
            {
                jet.Hessian[i, j] = (byA * a.Curvature(i, j)) + (byB * b.Curvature(i, j))
                    + (byAA * a.Slope(i) * a.Slope(j)) + (byAB * ((a.Slope(i) * b.Slope(j)) + (b.Slope(i) * a.Slope(j))));
            }
        }

        return jet;
    }
}
