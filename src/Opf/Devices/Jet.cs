using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Opf;

/// <summary>A value with its first and second derivatives by four variables, so that a device writes a formula only once.</summary>
/// <param name="Value">The value.</param>
/// <param name="Slopes">Its gradient.</param>
/// <param name="H0">The first row of its Hessian.</param>
/// <param name="H1">The second.</param>
/// <param name="H2">The third.</param>
/// <param name="H3">The fourth.</param>
internal readonly record struct Jet(
    double Value, Vector256<double> Slopes, Vector256<double> H0 = default, Vector256<double> H1 = default, Vector256<double> H2 = default, Vector256<double> H3 = default)
{
    public const int Width = 4;

    public Jet Squared => Chain(Value * Value, 2 * Value, 2);

    public Jet Inverse => Chain(1 / Value, -1 / (Value * Value), 2 / (Value * Value * Value));

    public Jet Log => Chain(Math.Log(Value), 1 / Value, -1 / (Value * Value));

    public static Jet operator +(in Jet a, in Jet b) => new(a.Value + b.Value, a.Slopes + b.Slopes, a.H0 + b.H0, a.H1 + b.H1, a.H2 + b.H2, a.H3 + b.H3);

    public static Jet operator -(in Jet a, in Jet b) => a + (b * -1);

    public static Jet operator *(in Jet a, double factor) => new(a.Value * factor, a.Slopes * factor, a.H0 * factor, a.H1 * factor, a.H2 * factor, a.H3 * factor);

    public static Jet operator *(in Jet a, in Jet b) =>
        (((a * b.Value) + (b * a.Value)) with { Value = a.Value * b.Value }).PlusOuter(a.Slopes, b.Slopes).PlusOuter(b.Slopes, a.Slopes);

    public static Jet Variable(int lane, double value) => new(value, Vector256<double>.Zero.WithElement(lane, 1));

    public double Curvature(int first, int second) => (first switch { 0 => H0, 1 => H1, 2 => H2, _ => H3 })[second];

    /// <summary>A function of this jet, given its value and its two derivatives here.</summary>
    private Jet Chain(double value, double slope, double curvature) => ((this * slope) with { Value = value }).PlusOuter(Slopes * curvature, Slopes);

    private Jet PlusOuter(Vector256<double> a, Vector256<double> b) => new(Value, Slopes, H0 + (b * a[0]), H1 + (b * a[1]), H2 + (b * a[2]), H3 + (b * a[3]));
}
