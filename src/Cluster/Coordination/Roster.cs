using System.Diagnostics;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>An agent that has answered the roll call.</summary>
internal sealed record Member(string Address, IAgent Agent, AgentCard Card)
{
    public string Name => $"the agent of {RegionData.Name(Card.Regions)} at {Addresses.Show(Address)}";
}

/// <summary>Finds an agent for every region of a layout.</summary>
internal sealed class Roster(Layout layout, Func<IMembers> members, CoordinatorOptions options)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>How long a roll call waits for a member, which may be dead and not yet known to be.</summary>
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(3);

    /// <summary>How long a dismissal waits. It is not repeated, so it is the more patient.</summary>
    private static readonly TimeSpan DismissalLimit = TimeSpan.FromSeconds(20);

    private readonly HashSet<string> _greeted = [];

    /// <summary>Those that answered the last roll call and hold files of this split.</summary>
    public Member[] Present { get; private set; } = [];

    /// <summary>Calls the roll until every region has its agent.</summary>
    /// <exception cref="ClusterException">Some have none when the patience runs out.</exception>
    /// <exception cref="InputException">An agent's files do not fit the layout, or those of another agent.</exception>
    public Member[] Complete(CancellationToken cancellationToken)
    {
        long started = Stopwatch.GetTimestamp();
        for (bool hasTold = false; ; hasTold = true)
        {
            Call(cancellationToken);
            int[] missing = [.. Enumerable.Range(0, layout.RegionCount).Except(Present.SelectMany(member => member.Card.Regions))];
            if (missing is [])
            {
                return Present;
            }

            if (Stopwatch.GetElapsedTime(started) > options.Patience)
            {
                throw new ClusterException(FormattableString.Invariant($"No agent came for {RegionData.Name(missing)} within {options.Patience.TotalSeconds} s."));
            }

            if (!hasTold)
            {
                options.Log?.Invoke(FormattableString.Invariant($"Waiting up to {options.Patience.TotalSeconds} s for {RegionData.Name(missing)}."));
            }

            cancellationToken.WaitHandle.WaitOne(Pause);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Tells those present that the run is over. One that cannot be told goes on waiting for a coordinator.</summary>
    public void Dismiss(string? failure, bool keepCheckpoints) => Settle(
        Array.ConvertAll(Present, async member => await member.Agent.Dismiss(new((await member.Agent.Describe()).Session, failure, keepCheckpoints))),
        DismissalLimit,
        CancellationToken.None);

    private static void Settle(Task[] calls, TimeSpan limit, CancellationToken cancellationToken)
    {
        var all = Task.WhenAll(calls);
        all.Ignore();
        Task.WaitAny([all], (int)limit.TotalMilliseconds, cancellationToken);
    }

    private void Call(CancellationToken cancellationToken)
    {
        var cluster = members();
        Task<Member>[] calls = [.. cluster.Agents.Select(async address => new Member(address, cluster.Reach(address), await cluster.Reach(address).Describe()))];
        Settle(calls, CallLimit, cancellationToken);
        Member[] answered = [.. calls.Where(call => call.IsCompletedSuccessfully).Select(call => call.Result)];
        Present = [.. answered.Where(member => member.Card.Split == layout.Split)];
        Dictionary<int, Member> hosts = [];
        foreach (var member in answered)
        {
            Verify(member);
            if (member.Card.Regions.Where(region => !hosts.TryAdd(region, member)).ToArray() is [var twice, ..])
            {
                throw new InputException($"Two agents hold {RegionData.Name(twice)}: at {Addresses.Show(hosts[twice].Address)} and at {Addresses.Show(member.Address)}.");
            }

            if (_greeted.Add(member.Address))
            {
                options.Log?.Invoke($"Found {member.Name}.");
            }
        }
    }

    private void Verify(Member member)
    {
        var card = member.Card;
        string? fault = card.Version != AgentCard.ThisVersion ? $"it runs version {card.Version}, and the coordinator {AgentCard.ThisVersion}"
            : card.Split != layout.Split ? "its files and the layout come from different splits"
            : card.Regions is [] || card.Regions.Length != card.Neighbours.Length
                || !card.Regions.Zip(card.Neighbours).All(region => (uint)region.First < layout.RegionCount && layout.Neighbours[region.First].SequenceEqual(region.Second))
                ? "its borders are not those of the layout"
            : null;
        if (fault is not null)
        {
            throw new InputException($"Refused {member.Name}: {fault}.");
        }
    }
}
