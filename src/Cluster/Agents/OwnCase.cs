using TwoLevelAdmm.Opf;
using static System.FormattableString;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// An operator's own case, as one region. It keeps its numbers and rows: the tie-lines follow its branches, in the
/// order of the list's file, and their far ends get numbers that it does not use.
/// </summary>
internal sealed class OwnCase : IHolding
{
    private readonly TieList _list;
    private readonly int _region;
    private readonly Grid _alone;
    private readonly TieEnd[] _farEnds;
    private readonly string _checkpointStem;
    private readonly string? _resultPath;

    /// <param name="network">The case, without the tie-lines.</param>
    /// <param name="name">The region's name in the list.</param>
    /// <param name="tiesPath">The list's file.</param>
    /// <param name="options">Where files go.</param>
    /// <param name="writesResult">False leaves the result file to the caller.</param>
    /// <exception cref="InputException">The case or the list is bad, or they do not fit each other.</exception>
    public OwnCase(Network network, string name, string tiesPath, AgentOptions options, bool writesResult = true)
    {
        _list = TieFile.Read(InputFile.Bytes(tiesPath), tiesPath);
        _region = _list.IndexOf(name) is >= 0 and var found ? found : throw new InputException($"{tiesPath} has no region '{name}'. It has {string.Join(", ", _list.Regions)}.");
        (name, _alone, _farEnds) = (_list.Regions[_region], Grid.Of(network), _list.FarEndsOf(_region));
        var buses = _alone.Buses.ToDictionary(bus => bus.Data.Id);
        Tie[] ties = [.. _list.TiesOf(_region).OrderBy(tie => tie.Line)];
        foreach (var (tie, bus) in ties.Select(tie => (tie, (tie.From.Region == name ? tie.From : tie.To).Bus)).Where(own => !buses.ContainsKey(own.Bus)))
        {
            throw new InputException(Invariant($"{tiesPath}, line {tie.Line}: bus {bus} of {name} is {(network.Buses.Any(other => other.Id == bus) ? "out of service" : "not")} in {network.Name}."));
        }

        var numbers = FarNumbers(network);
        var rebased = Rebased(network);
        WithTies = rebased with
        {
            Buses = [.. rebased.Buses, .. _farEnds.Select(end => new Bus(numbers[end]) { Name = end.ToString() })],
            Branches = [.. rebased.Branches, .. ties.Select(tie => tie.ToBranch(numbers.GetValueOrDefault(tie.From, tie.From.Bus), numbers.GetValueOrDefault(tie.To, tie.To.Bus)))],
        };

        HashSet<int> marked = [.. _alone.Buses.Where(bus => bus.Data.IsReference).Select(bus => bus.Island)];
        FrontierBus[] ends = [.. _list.EndsOf(_region).Select(end => buses[end.Bus])
            .Select(bus => new FrontierBus(bus.Island, bus.IsReference, marked.Contains(bus.Island), bus.IslandAngleDeg, bus.Data.MinVoltagePu, bus.Data.MaxVoltagePu))];
        Card = new(AgentCard.ThisVersion, default, _list.Id, name, [_region], [_list.NeighboursOf(_region)], options.ShareResult)
        {
            BaseMva = TieList.BaseMva,
            Frontier = new(name, _list.Ties, ends, _alone.Buses.Max(bus => bus.Island) + 1),
        };

        string stem = name.All(IsSafe) ? name : Invariant($"{string.Concat(name.Where(IsSafe))}-{_region + 1}");
        _checkpointStem = Path.Join(Folders.Prepare(options.CheckpointFolder, tiesPath), stem);
        _resultPath = writesResult ? Path.Join(Folders.Prepare(options.ResultFolder, tiesPath), stem + ".result.json") : null;

        static bool IsSafe(char letter) => char.IsLetterOrDigit(letter) || letter is '-' or '_';
    }

    public AgentCard Card { get; }

    public RegionNames Names => new(_list.Regions);

    /// <summary>The case with its tie-lines and their far ends, on the run's power base.</summary>
    public Network WithTies { get; }

    public IEnumerable<CheckpointFile> Checkpoints => HostedRegion.Slots(_checkpointStem, []);

    public HostedRegion[] Open(Attachment attachment)
    {
        var region = new RegionData(_list.Id, WithTies.Name, Settled(attachment.Settlement!), [.. Enumerable.Range(0, _alone.Buses.Length)]);
        using var subject = new MemoryStream();
        RegionDataFile.Write(subject, region);
        return [new(region) { Checkpoints = HostedRegion.Slots(_checkpointStem, subject.ToArray()), ResultPath = _resultPath, Warnings = WithTies.Warnings }];
    }

    private static Network Rebased(Network network)
    {
        double ratio = TieList.BaseMva / network.BaseMva;
        return network with
        {
            BaseMva = TieList.BaseMva,
            Branches = [.. network.Branches.Select(branch => branch with
            {
                ResistancePu = branch.ResistancePu * ratio,
                ReactancePu = branch.ReactancePu * ratio,
                ChargingPu = branch.ChargingPu / ratio,
                ConductancePu = branch.ConductancePu / ratio,
            })],
            Storage = [.. network.Storage.Select(store => store with { ResistancePu = store.ResistancePu * ratio, ReactancePu = store.ReactancePu * ratio })],
        };
    }

    /// <summary>Numbers that rise as their owner's do, so that both list their border alike. Where the common numbering has no room, they are the first that are free.</summary>
    private Dictionary<TieEnd, int> FarNumbers(Network network)
    {
        HashSet<int> used = [.. network.Buses.Select(bus => bus.Id)];
        var numbers = _list.Numbering([.. used, .. _farEnds.Select(end => end.Bus)]) is { } common ? _farEnds.Select(common) : Enumerable.Range(1, int.MaxValue - 1).Where(number => !used.Contains(number));
        return _farEnds.Zip(numbers).ToDictionary();
    }

    private Grid Settled(Settlement settlement)
    {
        var grid = Grid.Of(WithTies);
        var keys = _list.Ends.Index().ToDictionary(end => end.Item, end => (int?)end.Index);
        int own = _alone.Buses.Length, firstTie = grid.Branches.Length - _list.TiesOf(_region).Count();
        int[] lines = [.. _list.TiesOf(_region).Select(tie => tie.Line).Order()];
        return grid with
        {
            OwnBusCount = own,
            Buses = [.. grid.Buses.Select((bus, index) => index < own ? Own(bus, _alone.Buses[index]) : Far(bus, _farEnds[index - own], settlement.FarEnds[index - own]))],

            // Neighbours list their tie-lines alike, however their files are sorted.
            Branches = [.. grid.Branches[..firstTie], .. _list.TiesOf(_region).Select(tie => grid.Branches[firstTie + Array.BinarySearch(lines, tie.Line)])],
        };

        GridBus Own(GridBus bus, GridBus alone) => bus with
        {
            Region = _region,
            Island = settlement.Pieces[alone.Island].Island,
            IsReference = alone.IsReference && settlement.Pieces[alone.Island].KeepsReference,
            IslandAngleDeg = settlement.Pieces[alone.Island].AngleDeg ?? alone.IslandAngleDeg,
            SharedKey = keys.GetValueOrDefault(new(_list.Regions[_region], bus.Data.Id)),
        };

        GridBus Far(GridBus bus, TieEnd end, FarBus far) =>
            new(bus.Data with { MinVoltagePu = far.MinVoltagePu, MaxVoltagePu = far.MaxVoltagePu }, far.Island, far.IsReference, far.AngleDeg, _list.IndexOf(end.Region)) { SharedKey = keys[end] };
    }
}
