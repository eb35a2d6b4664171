namespace TwoLevelAdmm.Opf;

/// <summary>A range of values, whose ends may be infinite.</summary>
internal readonly record struct Interval(double Least, double Most)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval NotNegative => new(0, double.PositiveInfinity);

    /// <summary>The middle, or the value nearest to zero if the range is open.</summary>
    public double Middle => double.IsFinite(Most - Least) ? (Least + Most) / 2 : Math.Clamp(0, Least, Most);

    public static Interval operator +(Interval a, Interval b) => new(a.Least + b.Least, a.Most + b.Most);

    public static Interval operator *(Interval a, double factor) =>
        factor == 0 ? default : factor > 0 ? new(a.Least * factor, a.Most * factor) : new(a.Most * factor, a.Least * factor);

    public static Interval Exactly(double value) => new(value, value);

    public static Interval UpTo(double most) => new(double.NegativeInfinity, most);
}
