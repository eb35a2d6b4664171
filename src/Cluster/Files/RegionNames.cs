namespace TwoLevelAdmm.Cluster;

/// <summary>What sentences call regions: by the names of a list of tie-lines, or else by their numbers.</summary>
internal readonly record struct RegionNames(string[]? Names)
{
    /// <summary>"region 2", or "regions east, north".</summary>
    public string Of(params IEnumerable<int> regions)
    {
        string[] labels = [.. regions.Order().Select(Label)];
        return (labels.Length == 1 ? "region " : "regions ") + string.Join(", ", labels);
    }

    public string Label(int region) => Names?.ElementAtOrDefault(region) ?? FormattableString.Invariant($"{region + 1}");
}
