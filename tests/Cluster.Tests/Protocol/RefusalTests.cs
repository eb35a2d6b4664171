namespace TwoLevelAdmm.Cluster.Tests;

public sealed class RefusalTests : Workspace
{
    private static readonly OpfOptions Options = new() { Regions = RegionChoice.Count(2) };

    public RefusalTests() => NetworkSplit.Of(Sample, Options.Regions).Save(PathOf(""));

    public static TheoryData<string, string> Faults => new()
    {
        { "short", "is too short" },
        { "long", "is too long" },
        { "ragged", "has the wrong size" },
        { "missing", "has the wrong size" },
        { "NaN", "holds a value that is not finite" },
        { "infinite", "holds a value that is not finite" },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_reply_is_refused_and_its_sender_named(string fault, string words)
    {
        using var cluster = Cluster();
        cluster.OnOrder = async (agent, order) =>
        {
            var answer = await agent.Carry(order);
            return IsRound(order) && agent.Card.Regions is [1] ? answer with { Replies = Spoil(answer.Replies, fault) } : answer;
        };
        Assert.Contains($"region 2 at host2 {words}", Refusal(cluster), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Bad_mail_is_refused_and_its_sender_named(string fault, string words)
    {
        using var cluster = Cluster();
        cluster.OnMail = (agent, mail) => agent.Deliver(mail.Sender == "host2" ? mail with { Letters = Spoil(mail.Letters, fault) } : mail);
        Assert.Contains($"region 2 {words}", Refusal(cluster), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_request_is_refused_and_its_sender_named(string fault, string words)
    {
        using var cluster = Cluster();
        cluster.OnOrder = (agent, order) => agent.Carry(order is StepOrder steps && IsRound(order) ? steps with { Requests = Spoil(steps.Requests, fault) } : order);
        Assert.Contains($"the coordinator {words}", Refusal(cluster), StringComparison.Ordinal);
    }

    [Fact]
    public void An_agent_from_another_split_is_refused()
    {
        NetworkSplit.Of(Sample, Options.Regions).Save(PathOf("other"));
        using var cluster = new MemoryCluster(PathOf(""));
        cluster.Start([1]);
        cluster.Start([2], subfolder: "other");
        Assert.Equal("Refused the agent of region 2 at host2: its files and the layout come from different splits.", Assert.Throws<InputException>(() => cluster.Run(Options)).Message);
    }

    [Fact]
    public void Two_agents_may_not_hold_one_region()
    {
        using var cluster = Cluster();
        cluster.Start([2]);
        Assert.Equal("Two agents hold region 2: at host2 and at host3.", Assert.Throws<InputException>(() => cluster.Run(Options)).Message);
    }

    [Fact]
    public void Missing_costs_are_bad_input()
    {
        NetworkSplit.Of(Sample with { Generators = [.. Sample.Generators.Select(unit => unit with { Cost = null })] }, Options.Regions).Save(PathOf("free"));
        using var cluster = new MemoryCluster(PathOf("free"));
        cluster.Start([1, 2]);
        Assert.Contains("no generator costs", Assert.Throws<InputException>(() => cluster.Run(Options)).Message, StringComparison.Ordinal);
    }

    private static bool IsRound(Order order) => order is StepOrder { Steps: [(int)Step.Solve, ..] };

    private static string Refusal(MemoryCluster cluster) => Assert.Throws<ClusterException>(() => cluster.Run(Options)).Message;

    private static byte[][] Spoil(byte[][] vectors, string fault) => fault == "missing" ? vectors[1..] :
    [
        fault switch
        {
            "short" => vectors[0][..^8],
            "long" => [.. vectors[0], .. new byte[8]],
            "ragged" => vectors[0][..^1],
            _ => [.. vectors[0][..^8], .. BitConverter.GetBytes(fault == "NaN" ? double.NaN : double.NegativeInfinity)],
        },
        .. vectors[1..],
    ];

    private MemoryCluster Cluster()
    {
        var cluster = new MemoryCluster(PathOf(""));
        cluster.Start([1]);
        cluster.Start([2]);
        return cluster;
    }
}
