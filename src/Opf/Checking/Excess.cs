namespace TwoLevelAdmm.Opf;

/// <summary>The worst violation of one kind so far, and where it is.</summary>
/// <param name="Size">How far the limit is exceeded; zero if none is.</param>
/// <param name="Item">What <paramref name="Number"/> counts, such as "bus"; null if no limit is exceeded.</param>
/// <param name="Number">The bus number, or the row.</param>
internal readonly record struct Excess(double Size, string? Item, int Number)
{
    /// <summary>The worse of this and another violation. A size that is not a number counts as infinite.</summary>
    public Excess OrWorse(double size, string item, int number)
    {
        double counted = double.IsNaN(size) ? double.PositiveInfinity : size;
        return counted > Size ? new(counted, item, number) : this;
    }
}
