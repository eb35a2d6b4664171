namespace TwoLevelAdmm.Cluster;

/// <summary>
/// An agent, as the other parties reach it. A session is one attempt at a run, and every fault starts a new one. Each
/// call names its session and its place in it, so a repeated or late call changes nothing.
/// </summary>
internal interface IAgent
{
    /// <summary>Gives its card to a coordinator that it admits. All other calls but mail need the session that only the card shows.</summary>
    Task<Reception> Describe(Warrant warrant);

    /// <summary>Starts a session with fresh regions, if the agent is still in the one that its card showed.</summary>
    Task Attach(Attachment attachment);

    /// <summary>Carries out the session's next order. A repeat of the last one gets the same answer.</summary>
    Task<Answer> Carry(Order order);

    /// <summary>Takes mail from a neighbouring agent.</summary>
    Task Deliver(MailBag mail);

    /// <summary>Ends the run.</summary>
    Task Dismiss(Dismissal dismissal);
}

/// <summary>The cluster as one party sees it now.</summary>
internal interface IMembers
{
    /// <summary>The party's own address. One that restarts, or joins again, has a new one.</summary>
    string Self { get; }

    /// <summary>The party's certificates, if it has any.</summary>
    MutualTls? Tls { get; }

    /// <summary>The agents' addresses.</summary>
    IReadOnlyList<string> Agents { get; }

    IAgent Reach(string address);

    /// <summary>Whether the coordinator that had this address still answers at it.</summary>
    Task<bool> IsCoordinating(string address);
}

/// <summary>What a silo hosts. It outlives the silo, which is replaced whenever the cluster is.</summary>
internal interface IResident
{
    /// <summary>The way to the others. It is set before the resident can be reached.</summary>
    IMembers Members { set; }
}

internal static class Addresses
{
    /// <summary>An address as users know it, without the number that tells a process from its successors.</summary>
    public static string Show(string address) => address.Split('@')[0].TrimStart('S');
}
