using System.Threading.Channels;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>An agent's regions and its current session. It outlives the silo, which is replaced whenever the cluster is.</summary>
/// <param name="regions">Its regions, rising.</param>
/// <param name="options">Its settings.</param>
internal sealed class Agent(HostedRegion[] regions, AgentOptions options) : IAgent, IDisposable
{
    private readonly Lock _gate = new();
    private readonly Channel<(Dismissal Dismissal, OpfResult[] Parts)> _endings = Channel.CreateUnbounded<(Dismissal, OpfResult[])>();
    private Guid _sessionId = Guid.NewGuid();
    private AgentSession? _session;

    /// <summary>The way to the other agents. It is set before the agent can be reached.</summary>
    public IMembers Members { get; set; } = null!;

    /// <summary>A result that every run starts from.</summary>
    public EarlierResult? Earlier { get; init; }

    /// <summary>How each run ended, with the regions' parts of its solution.</summary>
    public ChannelReader<(Dismissal Dismissal, OpfResult[] Parts)> Endings => _endings.Reader;

    public Task<AgentCard> Describe()
    {
        lock (_gate)
        {
            var first = regions[0].Data;
            return Task.FromResult(new AgentCard(
                AgentCard.ThisVersion,
                _sessionId,
                first.Split,
                first.Case,
                Array.ConvertAll(regions, region => region.Data.Index),
                Array.ConvertAll(regions, region => region.Data.Neighbours),
                options.ShareResult));
        }
    }

    public Task Attach(Attachment attachment)
    {
        lock (_gate)
        {
            if (attachment.Previous == _sessionId)
            {
                Replace(attachment.Session, new(regions, attachment, Members, options, Earlier));
            }
        }

        return Task.CompletedTask;
    }

    public Task<Answer> Carry(Order order) => SessionOf(order.Session)?.Carry(order) ?? Task.FromResult(Answer.Of(Fault.OutOfTurn, "The agent is in another session."));

    public Task Deliver(MailBag mail)
    {
        SessionOf(mail.Session)?.Post.Receive(mail);
        return Task.CompletedTask;
    }

    public Task Dismiss(Dismissal dismissal)
    {
        lock (_gate)
        {
            if (dismissal.Session == _sessionId)
            {
                foreach (var file in dismissal.KeepCheckpoints ? [] : regions.SelectMany(region => region.Checkpoints))
                {
                    file.Delete();
                }

                _endings.Writer.TryWrite((dismissal, _session?.Parts ?? []));
                Replace(Guid.NewGuid(), null);
            }
        }

        return Task.CompletedTask;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Replace(Guid.NewGuid(), null);
        }
    }

    private AgentSession? SessionOf(Guid id)
    {
        lock (_gate)
        {
            return id == _sessionId ? _session : null;
        }
    }

    private void Replace(Guid id, AgentSession? session)
    {
        _session?.Dispose();
        (_sessionId, _session) = (id, session);
    }
}
