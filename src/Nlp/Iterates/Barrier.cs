using System.Numerics;
using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// The limits l ≤ w ≤ u on the variables and slacks, their multipliers, and the vectorised work on the barrier
/// B(w) = −Σ log(w − l) − Σ log(u − w). An absent limit is infinite, and its multiplier and inverse distance are zero.
/// </summary>
internal sealed class Barrier
{
    /// <summary>κ_d: a linear pull towards a lone limit, without which the barrier alone could be unbounded below.</summary>
    internal const double Damping = 1e-5;

    /// <summary>κ_Σ: how far a multiplier may stray from μ over its distance.</summary>
    private const double MultiplierSpread = 1e10;

    private readonly double[] _inverseBelow;
    private readonly double[] _inverseAbove;

    public Barrier(int count)
    {
        int padded = Lanes.Padded(count);
        (Lower, Upper, LowerMultipliers, UpperMultipliers) = (new double[padded], new double[padded], new double[padded], new double[padded]);
        (_inverseBelow, _inverseAbove) = (new double[padded], new double[padded]);
        Array.Fill(Lower, double.NegativeInfinity);
        Array.Fill(Upper, double.PositiveInfinity);
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] LowerMultipliers { get; }

    public double[] UpperMultipliers { get; }

    /// <summary>B(w) with its damping; not finite unless w is strictly inside.</summary>
    public double Value(double[] point)
    {
        // One logarithm for the whole product: each factor gives up its exponent, and the mantissas multiply.
        Span<Vector<double>> w = Lanes.Of(point), lower = Lanes.Of(Lower), upper = Lanes.Of(Upper);
        Vector<double> mantissas = Vector<double>.One, pull = default, least = Vector<double>.One, infinity = new(double.PositiveInfinity);
        Vector<long> exponents = default;
        for (int i = 0; i < w.Length; i++)
        {
            Vector<double> below = w[i] - lower[i], above = upper[i] - w[i];
            Vector<long> hasLower = Vector.LessThan(below, infinity), hasUpper = Vector.LessThan(above, infinity);
            below = Vector.ConditionalSelect(hasLower, below, Vector<double>.One);
            above = Vector.ConditionalSelect(hasUpper, above, Vector<double>.One);
            least = Vector.MinNative(least, Vector.MinNative(below, above));
            var product = below * above;
            pull += product & Vector.AsVectorDouble(hasLower ^ hasUpper);
            var bits = Vector.AsVectorInt64(mantissas * product);
            exponents += (bits >>> 52) - new Vector<long>(1023);
            mantissas = Vector.AsVectorDouble(bits & new Vector<long>(0xF_FFFF_FFFF_FFFF)) | Vector<double>.One;
        }

        double logs = Vector.Sum(exponents) * Math.Log(2);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            logs += least[lane] > 0 ? Math.Log(mantissas[lane]) : double.NegativeInfinity;
        }

        return (Damping * Vector.Sum(pull)) - logs;
    }

    /// <summary>Writes Σ + shift, where Σ is the sum of each multiplier over its distance.</summary>
    public void Curvature(double shift, double[] diagonal)
    {
        Span<Vector<double>> d = Lanes.Of(diagonal), zl = Lanes.Of(LowerMultipliers), zu = Lanes.Of(UpperMultipliers), il = Lanes.Of(_inverseBelow), iu = Lanes.Of(_inverseAbove);
        for (int i = 0; i < d.Length; i++)
        {
            d[i] = (zl[i] * il[i]) + (zu[i] * iu[i]) + new Vector<double>(shift);
        }
    }

    /// <summary>Writes −(gradient + μ∇B).</summary>
    public void Descent(double mu, double[] gradient, double[] descent)
    {
        Span<Vector<double>> g = Lanes.Of(gradient), result = Lanes.Of(descent), il = Lanes.Of(_inverseBelow), iu = Lanes.Of(_inverseAbove);
        for (int i = 0; i < g.Length; i++)
        {
            result[i] = -(g[i] + (mu * Slope(il[i], iu[i])));
        }
    }

    /// <summary>For a step dw: the largest share of its distance, and of its multiplier, that any limit loses; and ∇Bᵀdw.</summary>
    public (double Primal, double Dual, double Slope) Approach(double mu, double[] step)
    {
        Span<Vector<double>> dw = Lanes.Of(step), zl = Lanes.Of(LowerMultipliers), zu = Lanes.Of(UpperMultipliers), il = Lanes.Of(_inverseBelow), iu = Lanes.Of(_inverseAbove);
        Vector<double> primal = default, dual = default, slope = default, tiny = new(1e-300);
        for (int i = 0; i < dw.Length; i++)
        {
            Vector<double> fromLower = dw[i] * il[i], fromUpper = -dw[i] * iu[i];
            primal = Vector.MinNative(primal, Vector.MinNative(fromLower, fromUpper));
            dual = Vector.MinNative(dual, MultiplierStep(mu, zl[i], il[i], fromLower) / (zl[i] + tiny));
            dual = Vector.MinNative(dual, MultiplierStep(mu, zu[i], iu[i], fromUpper) / (zu[i] + tiny));
            slope += dw[i] * Slope(il[i], iu[i]);
        }

        return (Lanes.Max(-primal), Lanes.Max(-dual), Vector.Sum(slope));
    }

    /// <summary>Moves the multipliers by a share of the Newton step that goes with dw.</summary>
    public void StepMultipliers(double mu, double share, double[] step)
    {
        Span<Vector<double>> dw = Lanes.Of(step), zl = Lanes.Of(LowerMultipliers), zu = Lanes.Of(UpperMultipliers), il = Lanes.Of(_inverseBelow), iu = Lanes.Of(_inverseAbove);
        for (int i = 0; i < dw.Length; i++)
        {
            zl[i] += share * MultiplierStep(mu, zl[i], il[i], dw[i] * il[i]);
            zu[i] += share * MultiplierStep(mu, zu[i], iu[i], -dw[i] * iu[i]);
        }
    }

    /// <summary>Takes the distances at a new point, keeps the multipliers within κ_Σ of the central path, and reports their products.</summary>
    public void MoveTo(double[] point, double mu, ref Report report)
    {
        Span<Vector<double>> w = Lanes.Of(point), lower = Lanes.Of(Lower), upper = Lanes.Of(Upper);
        Span<Vector<double>> zl = Lanes.Of(LowerMultipliers), zu = Lanes.Of(UpperMultipliers), il = Lanes.Of(_inverseBelow), iu = Lanes.Of(_inverseAbove);
        Vector<double> largest = default, sum = default, multipliers = default, infinity = new(double.PositiveInfinity), smallest = new(double.MaxValue);
        double low = mu / MultiplierSpread, high = mu * MultiplierSpread;
        for (int i = 0; i < w.Length; i++)
        {
            Vector<double> below = w[i] - lower[i], above = upper[i] - w[i];
            Vector<double> inverseBelow = il[i] = Vector<double>.One / below, inverseAbove = iu[i] = Vector<double>.One / above;
            var lowerMultiplier = zl[i] = Vector.MinNative(Vector.MaxNative(zl[i], low * inverseBelow), high * inverseBelow);
            var upperMultiplier = zu[i] = Vector.MinNative(Vector.MaxNative(zu[i], low * inverseAbove), high * inverseAbove);
            Vector<double> hasLower = Vector.AsVectorDouble(Vector.LessThan(below, infinity)), hasUpper = Vector.AsVectorDouble(Vector.LessThan(above, infinity));
            Vector<double> lowerGap = (below * lowerMultiplier) & hasLower, upperGap = (above * upperMultiplier) & hasUpper;
            largest = Vector.MaxNative(largest, Vector.MaxNative(lowerGap, upperGap));
            smallest = Vector.MinNative(smallest, Vector.MinNative(lowerGap | Vector.AndNot(infinity, hasLower), upperGap | Vector.AndNot(infinity, hasUpper)));
            sum += lowerGap + upperGap;
            multipliers += lowerMultiplier + upperMultiplier;
        }

        (report.LargestGap, report.SmallestGap) = (Lanes.Max(largest), -Lanes.Max(-smallest));
        (report.GapSum, report.LimitMultiplierSum) = (Vector.Sum(sum), Vector.Sum(multipliers));
    }

    /// <summary>Writes the dual residual, gradient − z_l + z_u, with the damping at μ.</summary>
    public void DualResidual(double mu, double[] gradient, double[] residual)
    {
        Span<Vector<double>> g = Lanes.Of(gradient), r = Lanes.Of(residual), zl = Lanes.Of(LowerMultipliers), zu = Lanes.Of(UpperMultipliers);
        for (int i = 0; i < g.Length; i++)
        {
            r[i] = g[i] - zl[i] + zu[i] + (mu * Pull(zl[i], zu[i]));
        }
    }

    /// <summary>dz from the linearised condition z·distance = μ, given the distance's relative change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplierStep(double mu, Vector<double> z, Vector<double> inverse, Vector<double> change) => (mu * inverse) - z - (z * change);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Slope(Vector<double> inverseBelow, Vector<double> inverseAbove) => inverseAbove - inverseBelow + Pull(inverseBelow, inverseAbove);

    /// <summary>The damping's slope, from any two values that are zero just where a limit is absent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pull(Vector<double> lower, Vector<double> upper) =>
        (new Vector<double>(Damping) & Vector.AsVectorDouble(Vector.Equals(upper, Vector<double>.Zero)))
        - (new Vector<double>(Damping) & Vector.AsVectorDouble(Vector.Equals(lower, Vector<double>.Zero)));
}
