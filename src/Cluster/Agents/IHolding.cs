namespace TwoLevelAdmm.Cluster;

/// <summary>The data that an agent serves.</summary>
internal interface IHolding
{
    /// <summary>Without the session and the signature.</summary>
    AgentCard Card { get; }

    RegionNames Names { get; }

    IEnumerable<CheckpointFile> Checkpoints { get; }

    /// <summary>The regions of a new session, rising.</summary>
    HostedRegion[] Open(Attachment attachment);
}

/// <summary>Regions of a split, rising.</summary>
internal sealed class SplitRegions(HostedRegion[] regions, AgentOptions options) : IHolding
{
    public AgentCard Card { get; } = new(
        AgentCard.ThisVersion,
        default,
        regions[0].Data.Split,
        regions[0].Data.Case,
        Array.ConvertAll(regions, region => region.Data.Index),
        Array.ConvertAll(regions, region => region.Data.Neighbours),
        options.ShareResult)
    { BaseMva = regions[0].Data.Grid.BaseMva };

    public RegionNames Names => default;

    public IEnumerable<CheckpointFile> Checkpoints => regions.SelectMany(region => region.Checkpoints);

    public HostedRegion[] Open(Attachment attachment) => regions;
}
