namespace TwoLevelAdmm.Partition;

/// <summary>How even the parts must be, and how hard to search for a small cut.</summary>
public sealed record PartitionOptions
{
    /// <summary>
    /// How far a part may exceed the mean part weight, as a fraction of it. The limit is never below the mean rounded up.
    /// With unit vertex weights it is always met; uneven weights under a tight limit may leave a heavier part. The default is 0.03.
    /// </summary>
    public double Imbalance { get; init; } = 0.03;

    /// <summary>A hard cap on the weight of every part. When set, it takes the place of <see cref="Imbalance"/>.</summary>
    public int? MaxPartWeight { get; init; }

    /// <summary>Seeds the search. The same graph, part count and options always give the same split.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// The number of multilevel passes, at least 1. Each pass after the first takes up to twice as long as the first,
    /// and for one seed never makes the split worse. The default is 3.
    /// </summary>
    public int Effort { get; init; } = 3;
}
