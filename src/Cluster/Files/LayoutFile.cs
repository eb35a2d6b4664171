using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>All that the coordinator knows before a run.</summary>
/// <param name="Split">The split that it came from.</param>
/// <param name="Neighbours">For each region, those that it borders, rising and counted from 0.</param>
internal sealed record Layout(Guid Split, int[][] Neighbours)
{
    public int RegionCount => Neighbours.Length;

    /// <summary>The list that it was made from, if the agents bring cases of their own.</summary>
    public TieList? Ties { get; init; }

    public RegionNames Names => new(Ties?.Regions);

    /// <summary>Reads a split's layout, which is JSON, or else a list of tie-lines.</summary>
    /// <exception cref="InputException">The file is neither.</exception>
    public static Layout Load(string path)
    {
        byte[] text = InputFile.Bytes(path);
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || text.AsSpan().TrimStart("\uFEFF \t\r\n"u8) is [(byte)'{', ..])
        {
            return LayoutFile.Read(text, path);
        }

        var ties = TieFile.Read(text, path);
        return new(ties.Id, [.. Enumerable.Range(0, ties.Regions.Length).Select(ties.NeighboursOf)]) { Ties = ties };
    }
}

/// <summary>Stores a <see cref="Layout"/>.</summary>
internal static class LayoutFile
{
    public const string Name = "layout.json";
    private const string Kind = "layout";
    private const int Format = 1;

    public static void Write(Stream stream, Layout layout) => JsonFile.Write(stream, new Content(
        Kind, Format, layout.Split, [.. layout.Neighbours.Select((neighbours, region) => new Entry(region + 1, Array.ConvertAll(neighbours, other => other + 1)))]));

    /// <exception cref="InputException">The text is no consistent layout of this format.</exception>
    public static Layout Read(ReadOnlySpan<byte> text, string name)
    {
        var (_, _, split, entries) = JsonFile.Read<Content>(text, name, Kind, Format);
        if (entries is [] || entries.Index().Any(entry => entry.Item?.Region != entry.Index + 1))
        {
            throw new InputException($"{name}: the regions must be listed in order, from 1.");
        }

        foreach (var (region, neighbours) in entries)
        {
            if (neighbours.Any(other => other < 1 || other > entries.Length || other == region || !entries[other - 1].Neighbours.Contains(region)))
            {
                throw new InputException($"{name}: {RegionData.Name(region - 1)} has a neighbour that does not border it in turn.");
            }
        }

        return new(split, Array.ConvertAll(entries, entry => entry.Neighbours.Select(other => other - 1).Order().ToArray()));
    }

    private sealed record Content(string Kind, int Format, Guid Split, Entry[] Regions);

    private sealed record Entry(int Region, int[] Neighbours);
}
