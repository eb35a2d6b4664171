namespace TwoLevelAdmm.Cluster;

/// <summary>
/// An agent, as the other parties reach it. A session is one attempt at a run, and every fault starts a new one. Each
/// call names its session and its place in it, so a repeated or late call changes nothing.
/// </summary>
internal interface IAgent
{
    Task<AgentCard> Describe();

    /// <summary>Starts a session with fresh regions, if the agent is still in the one that its card showed.</summary>
    Task Attach(Attachment attachment);

    /// <summary>Carries out the session's next order. A repeat of the last one gets the same answer.</summary>
    Task<Answer> Carry(Order order);

    /// <summary>Takes mail from a neighbouring agent.</summary>
    Task Deliver(MailBag mail);

    /// <summary>Ends the run.</summary>
    Task Dismiss(Dismissal dismissal);
}

/// <summary>The agents that are in the cluster now.</summary>
internal interface IMembers
{
    /// <summary>Their addresses. An agent that restarts has a new one.</summary>
    IReadOnlyList<string> Agents { get; }

    IAgent Reach(string address);
}

internal static class Addresses
{
    /// <summary>An address as users know it, without the number that tells a process from its successors.</summary>
    public static string Show(string address) => address.Split('@')[0].TrimStart('S');
}
