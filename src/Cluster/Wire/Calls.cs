using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A coordinator's proof of who it is, made out to one agent.</summary>
/// <param name="Address">The coordinator's address.</param>
/// <param name="Signature">Of <see cref="Statement"/>; null without TLS.</param>
[GenerateSerializer, Immutable]
internal sealed record Warrant(string Address, Signature? Signature)
{
    public static Warrant For(string agent, IMembers members) => new(members.Self, members.Tls?.Sign(Statement(members.Self, agent)));

    public Signer? SignerFor(IMembers members) => members.Tls?.SignerOf(Signature, Statement(Address, members.Self));

    private static string Statement(string coordinator, string agent) => $"tladmm: {coordinator} coordinates {agent}";
}

/// <summary>An agent's card, or in its place the reason why the coordinator is refused.</summary>
[GenerateSerializer, Immutable]
internal sealed record Reception(AgentCard? Card, string? Refusal = null);

/// <summary>What an agent tells of itself.</summary>
/// <param name="Version">The program's version. Parties of different versions would not compute alike.</param>
/// <param name="Session">The session that it is in.</param>
/// <param name="Split">The split that its files came from.</param>
/// <param name="Case">The network's name.</param>
/// <param name="Regions">Its regions, rising. Orders and answers list them in this order.</param>
/// <param name="Neighbours">The regions that each of them borders.</param>
/// <param name="SharesResult">Whether it lets the coordinator gather the solution.</param>
[GenerateSerializer, Immutable]
internal sealed record AgentCard(string Version, Guid Session, Guid Split, string Case, int[] Regions, int[][] Neighbours, bool SharesResult)
{
    public static string ThisVersion => typeof(AgentCard).Assembly.GetName().Version!.ToString(3);

    /// <summary>Of <see cref="Statement"/>; null without TLS.</summary>
    [Id(0)]
    public Signature? Signature { get; init; }

    /// <summary>Whether it sends only ADMM's vectors.</summary>
    [Id(1)]
    public bool AdmmOnly { get; init; }

    [Id(2)]
    public double BaseMva { get; init; }

    /// <summary>Null for regions of a split.</summary>
    [Id(3)]
    public Frontier? Frontier { get; init; }

    public static string Statement(string agent) => $"tladmm: {agent} is an agent";
}

/// <param name="Previous">The session that this one replaces.</param>
/// <param name="Session">The new session. Each agent's is its own, so no neighbour can give it orders.</param>
/// <param name="Postmark">What the mail of all agents bears in this session.</param>
/// <param name="Hosts">The address of each region's agent.</param>
/// <param name="Warrant">Who coordinates.</param>
/// <param name="Settlement">For an agent with a case of its own, its place in the whole network.</param>
[GenerateSerializer, Immutable]
internal sealed record Attachment(Guid Previous, Guid Session, Guid Postmark, string[] Hosts, Warrant Warrant, Settlement? Settlement);

/// <param name="Session">The session that the agent is in.</param>
/// <param name="Failure">Why the run was given up, if it was.</param>
/// <param name="KeepCheckpoints">Whether the run may be resumed.</param>
[GenerateSerializer, Immutable]
internal sealed record Dismissal(Guid Session, string? Failure, bool KeepCheckpoints);

/// <summary>All the mail of one step from one agent's regions to another's.</summary>
/// <param name="Postmark">That of the session.</param>
/// <param name="Post">How many steps have posted mail in the session, this one included.</param>
/// <param name="Sender">The sending agent's address.</param>
/// <param name="Letters">One for each border, by sending and then by receiving region.</param>
[GenerateSerializer, Immutable]
internal sealed record MailBag(Guid Postmark, long Post, string Sender, byte[][] Letters);

/// <summary>Something for all of an agent's regions to do. Orders are numbered from 1 in each session.</summary>
[GenerateSerializer, Immutable]
internal abstract record Order
{
    [Id(0)]
    public Guid Session { get; init; }

    [Id(1)]
    public long Number { get; init; }
}

/// <summary>Steps of the algorithm, with mail between them. Only the last has a reply.</summary>
/// <param name="Steps">Each a <see cref="Admm.Step"/>.</param>
/// <param name="Requests">By step, and then by region.</param>
[GenerateSerializer, Immutable]
internal sealed record StepOrder(int[] Steps, byte[][] Requests) : Order;

/// <summary>Compare the tie-lines with the neighbours' copies.</summary>
[GenerateSerializer, Immutable]
internal sealed record CompareOrder : Order;

[GenerateSerializer, Immutable]
internal sealed record SaveOrder(CheckpointId Checkpoint) : Order;

[GenerateSerializer, Immutable]
internal sealed record LoadOrder(CheckpointId Checkpoint) : Order;

/// <summary>Check the result at the owners' voltages, and reply with a <see cref="Finding"/>.</summary>
[GenerateSerializer, Immutable]
internal sealed record CheckOrder(OpfObjective Minimized) : Order;

internal enum InquestStage
{
    /// <summary>Reply with the region's typical load, coarsely.</summary>
    Weigh,

    /// <summary>Takes the common one, and sets up the problem of passing the limits least.</summary>
    Open,

    /// <summary>A command of that split solve.</summary>
    Newton,

    /// <summary>Takes whether it was solved. Reply with whether any limit of the region is passed.</summary>
    Close,
}

/// <summary>Look for the limits that make the checked run infeasible.</summary>
/// <param name="Stage">What to do.</param>
/// <param name="Requests">By region.</param>
[GenerateSerializer, Immutable]
internal sealed record InquestOrder(InquestStage Stage, byte[][] Requests) : Order;

/// <summary>Reply with a <see cref="ResultShare"/>.</summary>
[GenerateSerializer, Immutable]
internal sealed record ShareOrder : Order;

/// <summary>Write the regions' parts of the solution, with the run's outcome.</summary>
/// <param name="Outline">A result file without equipment, objective or history.</param>
[GenerateSerializer, Immutable]
internal sealed record WriteOrder(byte[] Outline) : Order;

internal enum Fault
{
    None,

    /// <summary>The order is not the next of the agent's session.</summary>
    OutOfTurn,

    /// <summary>The checkpoint cannot be loaded.</summary>
    NoCheckpoint,

    /// <summary>The agent's data does not fit the options.</summary>
    BadInput,

    /// <summary>The agent refused a message, or could not do its work.</summary>
    Failed,
}

/// <param name="Replies">One for each region.</param>
/// <param name="Mail">What the agent sent to other agents for this order.</param>
/// <param name="Fault">What went wrong, if anything did.</param>
/// <param name="Cause">The fault in a sentence.</param>
[GenerateSerializer, Immutable]
internal sealed record Answer(byte[][] Replies, Traffic Mail = default, Fault Fault = Fault.None, string? Cause = null)
{
    public static Answer Of(Fault fault, string cause) => new([], default, fault, cause);
}

/// <summary>Messages between processes, and the bytes of the vectors in them.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Traffic(long Messages, long Bytes)
{
    public static Traffic Of(byte[][] vectors) => new(1, vectors.Sum(vector => (long)vector.Length));

    public static Traffic operator +(Traffic left, Traffic right) => new(left.Messages + right.Messages, left.Bytes + right.Bytes);
}
