using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A session cannot go on, but a new one may.</summary>
internal sealed class SessionLostException(string message, Fault fault = Fault.None) : Exception(message)
{
    public Fault Fault => fault;
}

/// <summary>The coordinator's side of one session: regions in other processes, with one call to each agent for each exchange.</summary>
internal sealed class RemoteRegions : IPartNetwork
{
    private readonly Member[] _members;
    private readonly Guid[] _sessions;
    private readonly RegionNames _names;
    private readonly Message[] _requests, _replies;
    private readonly TimeSpan _patience;
    private readonly CancellationToken _abandoned;

    /// <summary>Steps that post mail have no reply, so they wait here and travel with the next.</summary>
    private readonly List<(Step Step, byte[][] Requests)> _held = [];
    private long _orders;

    /// <summary>Starts the session.</summary>
    /// <param name="layout">Who borders whom.</param>
    /// <param name="members">Agents that between them host every region once.</param>
    /// <param name="patience">The longest wait for an answer.</param>
    /// <param name="abandoned">Ends a wait, when it is known that no answer will come.</param>
    public RemoteRegions(Layout layout, Member[] members, TimeSpan patience, CancellationToken abandoned)
    {
        (_members, _sessions, _names, _patience, _abandoned) = (members, Array.ConvertAll(members, _ => Guid.NewGuid()), layout.Names, patience, abandoned);
        string[] hosts = [.. members.SelectMany(member => member.Card.Regions.Select(region => (region, member.Address))).Order().Select(host => host.Address)];
        _requests = Array.ConvertAll(hosts, _ => new Message("the coordinator"));
        _replies = [.. hosts.Select((host, region) => new Message($"{_names.Of(region)} at {Addresses.Show(host)}"))];
        var settlements = layout.Ties is { } ties ? Settlements.Of(ties, [.. members.OrderBy(member => member.Card.Regions[0]).Select(member => member.Card.Frontier!)]) : null;
        var postmark = Guid.NewGuid();
        AwaitAll([.. members.Zip(_sessions, (member, session) => member.Agent.Attach(new(member.Card.Session, session, postmark, hosts, member.Warrant, settlements?[member.Card.Regions[0]])))], _ => { });
    }

    public IReadOnlyList<Message> Requests => _requests;

    public IReadOnlyList<Message> Replies => _replies;

    public bool IsDistant => true;

    /// <summary>All that has passed between processes in this session's orders.</summary>
    public Traffic Traffic { get; private set; }

    public void Exchange(Step step)
    {
        _held.Add((step, Array.ConvertAll(_requests, Packing.Pack)));
        if (step.PostsMail())
        {
            Array.ForEach(_replies, reply => reply.Clear());
            return;
        }

        int[] steps = [.. _held.Select(held => (int)held.Step)];
        Send(member => new StepOrder(steps, [.. _held.SelectMany(held => member.Card.Regions.Select(region => held.Requests[region]))]), mustBeFinite: true);
        _held.Clear();
    }

    /// <summary>Has every region handle its request in a stage of the inquest.</summary>
    public void Ask(InquestStage stage) => Send(member => new InquestOrder(stage, Array.ConvertAll(member.Card.Regions, region => _requests[region].Pack())), mustBeFinite: true);

    /// <summary>Gives every agent the same order, and fills <see cref="Replies"/>.</summary>
    public void Send(Order order, bool mustBeFinite = true) => Send(_ => order, mustBeFinite);

    private void Send(Func<Member, Order> orderFor, bool mustBeFinite)
    {
        _orders++;
        var calls = _members.Zip(_sessions, (member, session) =>
        {
            var order = orderFor(member) with { Session = session, Number = _orders };
            Traffic += Traffic.Of((order as StepOrder)?.Requests ?? []);
            return member.Agent.Carry(order);
        }).ToArray();
        AwaitAll(calls, index => Accept(_members[index], calls[index].Result, mustBeFinite));
    }

    private void Accept(Member member, Answer answer, bool mustBeFinite)
    {
        if (answer.Fault != Fault.None)
        {
            string message = $"{answer.Cause} (Reported by {member.Name}.)";
            throw answer.Fault switch
            {
                Fault.OutOfTurn or Fault.NoCheckpoint => new SessionLostException(message, answer.Fault),
                Fault.BadInput => new InputException(message),
                _ => new ClusterException(message),
            };
        }

        int[] regions = member.Card.Regions;
        if (answer.Replies?.Length != regions.Length)
        {
            throw new Message(member.Name).Refuse("has the wrong size");
        }

        for (int k = 0; k < regions.Length; k++)
        {
            _replies[regions[k]].Unpack(answer.Replies[k], mustBeFinite);
        }

        Traffic += Traffic.Of(answer.Replies) + answer.Mail;
    }

    /// <summary>Takes answers as they come. The first fault ends the wait, since the other agents may be waiting for mail from that one.</summary>
    private void AwaitAll(Task[] calls, Action<int> accept)
    {
        long limit = Environment.TickCount64 + (long)_patience.TotalMilliseconds;
        List<int> pending = [.. Enumerable.Range(0, calls.Length)];
        try
        {
            while (pending.Count > 0)
            {
                int place = Task.WaitAny([.. pending.Select(index => calls[index])], (int)Math.Clamp(limit - Environment.TickCount64, 0, int.MaxValue), _abandoned);
                if (place < 0)
                {
                    throw new SessionLostException($"No answer came from {_names.Of(pending.SelectMany(index => _members[index].Card.Regions))}.");
                }

                if (!calls[pending[place]].IsCompletedSuccessfully)
                {
                    throw new SessionLostException($"Lost {_members[pending[place]].Name}.");
                }

                accept(pending[place]);
                pending.RemoveAt(place);
            }
        }
        finally
        {
            pending.ForEach(index => calls[index].Ignore());
        }
    }
}
