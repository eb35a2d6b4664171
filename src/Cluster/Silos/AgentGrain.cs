using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// The regions whose files one silo holds, keyed by that silo's address. They share a grain so that an exchange takes
/// one call to each agent, however many regions it hosts. <see cref="IAgent"/> explains the calls.
/// </summary>
internal interface IAgentGrain : IGrainWithStringKey
{
    Task<Reception> Describe(Warrant warrant);

    Task Attach(Attachment attachment);

    /// <summary>The coordinator applies its own limit.</summary>
    [ResponseTimeout("1.00:00:00")]
    Task<Answer> Carry(Order order);

    [OneWay]
    Task Deliver(MailBag mail);

    Task Dismiss(Dismissal dismissal);
}

/// <summary>Reentrant, because mail must get in while an order waits for it.</summary>
[Reentrant, KeepAlive, BesideFiles]
internal sealed class AgentGrain(Agent agent) : Grain, IAgentGrain
{
    public Task<Reception> Describe(Warrant warrant) => agent.Describe(warrant);

    public Task Attach(Attachment attachment) => agent.Attach(attachment);

    public Task<Answer> Carry(Order order) => agent.Carry(order);

    public Task Deliver(MailBag mail) => agent.Deliver(mail);

    public Task Dismiss(Dismissal dismissal) => agent.Dismiss(dismissal);
}

/// <summary>A reference to an <see cref="AgentGrain"/>, for code that knows nothing of Orleans.</summary>
/// <param name="grain">The grain.</param>
/// <param name="ended">Cancelled when the caller's own silo is out of the cluster, and no answer could reach it.</param>
internal sealed class RemoteAgent(IAgentGrain grain, CancellationToken ended) : IAgent
{
    public Task<Reception> Describe(Warrant warrant) => grain.Describe(warrant);

    public Task Attach(Attachment attachment) => grain.Attach(attachment);

    public Task<Answer> Carry(Order order) => grain.Carry(order).WaitAsync(ended);

    public Task Deliver(MailBag mail) => grain.Deliver(mail);

    public Task Dismiss(Dismissal dismissal) => grain.Dismiss(dismissal);
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class BesideFilesAttribute() : PlacementAttribute(new BesideFilesPlacement());

[GenerateSerializer, Immutable]
internal sealed class BesideFilesPlacement : PlacementStrategy;

/// <summary>Places a grain on the silo that has its files, or nowhere.</summary>
internal sealed class BesideFilesDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()));
}
