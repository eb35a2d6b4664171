using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A network cut into regions, ready to be handed to their agents.</summary>
public sealed class NetworkSplit
{
    private NetworkSplit(string name, Grid whole, OpfOptions options, IReadOnlyList<string> warnings)
    {
        var id = Guid.NewGuid();
        var positions = whole.Buses.Index().ToDictionary(bus => bus.Item.Data.Id, bus => bus.Index);
        var grids = RegionGrids.Split(whole, NetworkPartitioner.Assign(whole, options.Regions, options.Preset));
        Regions = Array.ConvertAll(grids, grid => new RegionData(id, name, grid, [.. grid.Buses.Take(grid.OwnBusCount).Select(bus => positions[bus.Data.Id])]));
        Layout = new(id, Array.ConvertAll(Regions, region => region.Neighbours));
        Warnings = warnings;
    }

    /// <summary>The number of regions.</summary>
    public int RegionCount => Regions.Length;

    /// <summary>Choices made on the user's behalf, such as a reference bus.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RegionData[] Regions { get; }

    internal Layout Layout { get; }

    /// <summary>Cuts a network as a solve with the same choice and the default preset would. Each call makes a new split, whose files fit no other.</summary>
    /// <exception cref="InputException">The network is inconsistent, or cannot be cut that way.</exception>
    public static NetworkSplit Of(Network network, RegionChoice? regions = null)
    {
        List<string> warnings = [];
        var grid = Grid.Of(network, warnings);
        return Of(network.Name, grid, new() { Regions = regions ?? RegionChoice.Automatic }, warnings);
    }

    /// <summary>Writes <c>layout.json</c>, and <c>region-1.json</c> onward, to a folder, which is made if need be.</summary>
    /// <exception cref="InputException">The folder already holds one of these files. It may be in use, so it is not replaced.</exception>
    public void Save(string folder)
    {
        (string Path, Action<Stream> Write)[] files =
        [
            .. Regions.Select(region => (Path.Join(folder, region.Stem + ".json"), (Action<Stream>)(stream => RegionDataFile.Write(stream, region)))),
            (Path.Join(folder, LayoutFile.Name), stream => LayoutFile.Write(stream, Layout)),
        ];
        if (Array.Find(files, file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new InputException($"{taken} exists. Choose another folder, or remove the earlier split.");
        }

        Directory.CreateDirectory(folder);
        Array.ForEach(files, file => AtomicFile.Write(file.Path, file.Write));
    }

    internal static NetworkSplit Of(string name, Grid whole, OpfOptions options, IReadOnlyList<string> warnings) => new(name, whole, options, warnings);
}
