namespace TwoLevelAdmm.Admm;

/// <summary>How a network is split into regions.</summary>
public sealed class RegionChoice
{
    private RegionChoice()
    {
    }

    /// <summary>A number of regions chosen from the network's size alone.</summary>
    public static RegionChoice Automatic { get; } = new();

    /// <summary>One region for each of the buses' areas.</summary>
    public static RegionChoice Areas { get; } = new() { ByArea = true };

    internal bool ByArea { get; private init; }

    internal int? Number { get; private init; }

    internal IReadOnlyDictionary<int, int>? RegionOfBus { get; private init; }

    /// <summary>This many regions, found by the partitioner.</summary>
    public static RegionChoice Count(int regions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(regions, 1);
        return new() { Number = regions };
    }

    /// <summary>The regions given, by bus number. Results count them from 1, in rising order of their labels.</summary>
    public static RegionChoice Assigned(IReadOnlyDictionary<int, int> regionOfBus) => new() { RegionOfBus = regionOfBus.ToDictionary() };
}
