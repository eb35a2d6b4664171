using System.Diagnostics;
using TwoLevelAdmm.Opf;
using static System.FormattableString;

namespace TwoLevelAdmm.Cluster;

/// <summary>An agent that has answered the roll call.</summary>
internal sealed record Member(string Address, IAgent Agent, AgentCard Card, Warrant Warrant)
{
    public string Name => $"the agent of {(Card.Frontier is { } own ? $"region {own.Name}" : RegionData.Name(Card.Regions))} at {Addresses.Show(Address)}";
}

/// <summary>Finds an agent for every region of a layout.</summary>
internal sealed class Roster
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>How long a roll call waits for a member, which may be dead and not yet known to be.</summary>
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(3);

    /// <summary>How long a dismissal waits. It is not repeated, so it is the more patient.</summary>
    private static readonly TimeSpan DismissalLimit = TimeSpan.FromSeconds(20);

    private readonly Layout _layout;
    private readonly Func<IMembers> _members;
    private readonly CoordinatorOptions _options;

    /// <summary>The certificate that each bound region's agent must have.</summary>
    private readonly Dictionary<int, string> _bound = [];

    /// <summary>By address, whether each agent that has answered is admitted.</summary>
    private readonly Dictionary<string, bool> _known = [];
    private string? _lastRefusal;

    /// <exception cref="InputException">A name is bound to a region that there is not.</exception>
    public Roster(Layout layout, Func<IMembers> members, CoordinatorOptions options)
    {
        (_layout, _members, _options) = (layout, members, options);
        var regions = Enumerable.Range(0, layout.RegionCount).ToList();
        foreach (var (label, name) in options.AgentNames)
        {
            int region = regions.FindIndex(region => layout.Names.Label(region).Equals(label, StringComparison.OrdinalIgnoreCase));
            _bound[region] = region >= 0 ? name : throw new InputException($"There is no region '{label}' to bind to '{name}', only {layout.Names.Of(regions)}.");
        }
    }

    /// <summary>Those that answered the last roll call, are admitted, and hold files of this split.</summary>
    public Member[] Present { get; private set; } = [];

    /// <summary>Calls the roll until every region has its agent.</summary>
    /// <exception cref="ClusterException">Some have none when the patience runs out.</exception>
    /// <exception cref="InputException">An agent refuses this coordinator, or its files do not fit the layout or those of another agent.</exception>
    public Member[] Complete(CancellationToken cancellationToken)
    {
        long started = Stopwatch.GetTimestamp();
        for (bool hasTold = false; ; hasTold = true)
        {
            Call(cancellationToken);
            int[] missing = [.. Enumerable.Range(0, _layout.RegionCount).Except(Present.SelectMany(member => member.Card.Regions))];
            if (missing is [])
            {
                return Present;
            }

            if (Stopwatch.GetElapsedTime(started) > _options.Patience)
            {
                throw new ClusterException(Invariant($"No agent came for {_layout.Names.Of(missing)} within {_options.Patience.TotalSeconds} s. {_lastRefusal}").TrimEnd());
            }

            if (!hasTold)
            {
                _options.Log?.Invoke(Invariant($"Waiting up to {_options.Patience.TotalSeconds} s for {_layout.Names.Of(missing)}."));
            }

            cancellationToken.WaitHandle.WaitOne(Pause);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Tells those present that the run is over. One that cannot be told goes on waiting for a coordinator.</summary>
    public void Dismiss(string? failure, bool keepCheckpoints) => Settle(Array.ConvertAll(Present, member => Dismiss(member, failure, keepCheckpoints)), DismissalLimit, CancellationToken.None);

    private static async Task Dismiss(Member member, string? failure, bool keepCheckpoints)
    {
        if (await member.Agent.Describe(member.Warrant) is { Card: { } card })
        {
            await member.Agent.Dismiss(new(card.Session, failure, keepCheckpoints));
        }
    }

    private static void Settle(Task[] calls, TimeSpan limit, CancellationToken cancellationToken)
    {
        var all = Task.WhenAll(calls);
        all.Ignore();
        Task.WaitAny([all], (int)limit.TotalMilliseconds, cancellationToken);
    }

    private static async Task<Member> Summon(string address, IMembers cluster)
    {
        var (agent, warrant) = (cluster.Reach(address), Warrant.For(address, cluster));
        var (card, refusal) = await agent.Describe(warrant);
        return new(address, agent, card ?? throw new InputException($"The agent at {Addresses.Show(address)} refuses this coordinator: {refusal}."), warrant);
    }

    private void Call(CancellationToken cancellationToken)
    {
        var cluster = _members();
        Task<Member>[] calls = [.. cluster.Agents.Select(address => Summon(address, cluster))];
        Settle(calls, CallLimit, cancellationToken);
        if (calls.Select(call => call.Exception?.InnerException).OfType<InputException>().FirstOrDefault() is { } refusal)
        {
            throw refusal;
        }

        Present = [.. calls.Where(call => call.IsCompletedSuccessfully).Select(call => call.Result)
            .Where(member => _known.TryGetValue(member.Address, out bool isAdmitted) ? isAdmitted : _known[member.Address] = Admit(member, cluster))];
        Dictionary<int, Member> hosts = [];
        foreach (var member in Present)
        {
            if (member.Card.Regions.Where(region => !hosts.TryAdd(region, member)).ToArray() is [var twice, ..])
            {
                throw new InputException($"Two agents hold {_layout.Names.Of(twice)}: at {Addresses.Show(hosts[twice].Address)} and at {Addresses.Show(member.Address)}.");
            }

            if (member.Card.BaseMva != Present[0].Card.BaseMva)
            {
                throw new InputException(Invariant($"The power base is {member.Card.BaseMva} MVA for {member.Name}, and {Present[0].Card.BaseMva} for {Present[0].Name}. The two must agree."));
            }
        }
    }

    /// <summary>An agent with the wrong certificate is sent away, and the run waits for the right one.</summary>
    private bool Admit(Member member, IMembers cluster)
    {
        var signer = cluster.Tls?.SignerOf(member.Card.Signature, AgentCard.Statement(member.Address));
        if (member.Card.Regions.Where(region => _bound.TryGetValue(region, out string? name) && signer?.Is(name) != true).ToArray() is [var taken, ..])
        {
            _lastRefusal = $"Refused {member.Name}: it has {Signer.Describe(signer)}, and {_layout.Names.Of(taken)} is bound to '{_bound[taken]}'.";
            _options.Log?.Invoke(_lastRefusal);
            Dismiss(member, _lastRefusal, keepCheckpoints: true).Ignore();
            return false;
        }

        if (Misfit(member.Card) is { } fault)
        {
            throw new InputException($"Refused {member.Name}: {fault}.");
        }

        _options.Log?.Invoke($"Found {member.Name}{(signer is null ? "" : $", which has {Signer.Describe(signer)}")}.");
        return true;
    }

    private string? Misfit(AgentCard card) => card.Version != AgentCard.ThisVersion ? $"it runs version {card.Version}, and the coordinator {AgentCard.ThisVersion}"
        : card.Frontier is null != _layout.Ties is null ? (card.Frontier is null ? "it has a split's files, and the coordinator a list of tie-lines" : "it has a case of its own, and the coordinator a split's layout")
        : card.Split != _layout.Split ? _layout.Ties?.Difference(new(card.Frontier!.Ties)) ?? "its files and the layout come from different splits"
        : card.Regions is [] || card.Regions.Length != card.Neighbours.Length
            || !card.Regions.Zip(card.Neighbours).All(region => (uint)region.First < _layout.RegionCount && _layout.Neighbours[region.First].SequenceEqual(region.Second))
            ? "its borders are not those of the layout"
        : null;
}
