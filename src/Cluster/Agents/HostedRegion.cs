using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A region that an agent was given, and where its outputs go.</summary>
internal sealed record HostedRegion(RegionData Data)
{
    /// <summary>The two slots; none if the agent keeps no files.</summary>
    public CheckpointFile[] Checkpoints { get; init; } = [];

    /// <summary>Where its part of the solution is written, if anywhere.</summary>
    public string? ResultPath { get; init; }

    /// <summary>What its owner should know of how its file was read. They go into its own result only.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static CheckpointFile[] Slots(string stem, byte[] subject) => [new(stem + ".a.checkpoint", subject), new(stem + ".b.checkpoint", subject)];

    /// <summary>Reads an agent's region files.</summary>
    /// <exception cref="InputException">A file is bad, or the files do not belong together.</exception>
    public static HostedRegion[] Load(IReadOnlyList<string> paths, AgentOptions options)
    {
        if (paths.Count == 0)
        {
            throw new InputException("An agent needs at least one region file.");
        }

        List<HostedRegion> regions = [];
        foreach (string path in paths)
        {
            byte[] text = InputFile.Bytes(path);
            var data = RegionDataFile.Read(text, path);
            if (regions is [var first, ..] && first.Data.Split != data.Split)
            {
                throw new InputException($"{path} and {paths[0]} come from different splits.");
            }

            if (regions.FindIndex(other => other.Data.Index == data.Index) is >= 0 and var twin)
            {
                throw new InputException($"{path} and {paths[twin]} both hold {RegionData.Name(data.Index)}.");
            }

            string stem = Path.Join(Folders.Prepare(options.CheckpointFolder, path), data.Stem);
            regions.Add(new(data)
            {
                Checkpoints = Slots(stem, text),
                ResultPath = Path.Join(Folders.Prepare(options.ResultFolder, path), data.Stem + ".result.json"),
            });
        }

        return [.. regions.OrderBy(region => region.Data.Index)];
    }
}
