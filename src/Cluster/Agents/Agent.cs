using System.Threading.Channels;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>An agent's data, its coordinator and its current session.</summary>
/// <param name="holding">Its data.</param>
/// <param name="options">Its settings.</param>
internal sealed class Agent(IHolding holding, AgentOptions options) : IAgent, IResident, IDisposable
{
    private readonly Lock _gate = new();
    private readonly Channel<(Dismissal Dismissal, OpfResult[] Parts)> _endings = Channel.CreateUnbounded<(Dismissal, OpfResult[])>();
    private readonly HashSet<string> _refused = [];
    private Guid _sessionId = Guid.NewGuid();
    private AgentSession? _session;
    private Engagement? _engagement;

    public IMembers Members { get; set; } = null!;

    public AgentCard Card => holding.Card;

    /// <summary>A result that every run starts from.</summary>
    public EarlierResult? Earlier { get; init; }

    /// <summary>How each run ended, with the regions' parts of its solution.</summary>
    public ChannelReader<(Dismissal Dismissal, OpfResult[] Parts)> Endings => _endings.Reader;

    public async Task<Reception> Describe(Warrant warrant)
    {
        string? refusal = options.CoordinatorName is { } wanted && warrant.SignerFor(Members)?.Is(wanted) != true ? $"only the certificate of '{wanted}' may coordinate it"
            : _engagement?.Address is { } current && current != warrant.Address && await Members.IsCoordinating(current) ? $"it has a coordinator already, at {Addresses.Show(current)}"
            : null;
        lock (_gate)
        {
            if (refusal is null)
            {
                return new(Card with { Session = _sessionId, AdmmOnly = options.AdmmOnly, Signature = Members.Tls?.Sign(AgentCard.Statement(Members.Self)) });
            }

            if (_refused.Add(warrant.Address))
            {
                options.Log?.Invoke($"Refused {Name(warrant)}: {refusal}.");
            }

            return new(null, refusal);
        }
    }

    public Task Attach(Attachment attachment)
    {
        lock (_gate)
        {
            if (attachment.Previous == _sessionId)
            {
                if (_engagement?.Address != attachment.Warrant.Address)
                {
                    string name = Name(attachment.Warrant);
                    _engagement?.Disclosure.Close();
                    _engagement = new(attachment.Warrant.Address, new(name, options));
                    options.Log?.Invoke($"Serving {name}.");
                }

                Replace(attachment.Session, new(holding, attachment, Members, options, Earlier, _engagement.Disclosure));
            }
        }

        return Task.CompletedTask;
    }

    public Task<Answer> Carry(Order order)
    {
        AgentSession? session;
        lock (_gate)
        {
            session = order.Session == _sessionId ? _session : null;
        }

        return session?.Carry(order) ?? Task.FromResult(Answer.Of(Fault.OutOfTurn, "The agent is in another session."));
    }

    public Task Deliver(MailBag mail)
    {
        lock (_gate)
        {
            _session?.Post.Receive(mail);
        }

        return Task.CompletedTask;
    }

    public Task Dismiss(Dismissal dismissal)
    {
        lock (_gate)
        {
            if (dismissal.Session == _sessionId)
            {
                foreach (var file in dismissal.KeepCheckpoints ? [] : holding.Checkpoints)
                {
                    file.Delete();
                }

                _engagement?.Disclosure.Close();
                _engagement = null;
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

    private string Name(Warrant warrant) => $"the coordinator at {Addresses.Show(warrant.Address)}, which has {Signer.Describe(warrant.SignerFor(Members))}";

    private void Replace(Guid id, AgentSession? session)
    {
        _session?.Dispose();
        (_sessionId, _session) = (id, session);
    }

    /// <summary>The coordinator whose run the agent is in.</summary>
    private sealed record Engagement(string Address, Disclosure Disclosure);
}
