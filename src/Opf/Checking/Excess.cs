namespace TwoLevelAdmm.Opf;

/// <summary>The worst violation of one kind so far, and where it is.</summary>
/// <param name="Size">How far the limit is exceeded; zero if none is.</param>
/// <param name="Item">What <paramref name="Number"/> counts, such as "bus"; null if no limit is exceeded.</param>
/// <param name="Number">The bus number, or the row.</param>
internal readonly record struct Excess(double Size, string? Item, int Number)
{
    /// <summary>The state in which it is, as in "in period 3"; null for the base state.</summary>
    public string? Where { get; init; }

    /// <summary>The worse of this and the worst of another state.</summary>
    public Excess OrWorse(Excess other, string? where) => other.Size > Size ? other with { Where = where } : this;

    /// <summary>The worse of this and another violation. A size that is not a number counts as infinite.</summary>
    public Excess OrWorse(double size, string item, int number)
    {
        double counted = double.IsNaN(size) ? double.PositiveInfinity : size;
        return counted > Size ? new(counted, item, number) : this;
    }
}
