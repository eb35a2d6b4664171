using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace TwoLevelAdmm.Cluster.Tests;

public sealed class SetUpTests : Workspace
{
    private static readonly OpfOptions Options = new() { Regions = RegionChoice.Count(2) };

    [Fact]
    public async Task Each_mistake_is_named_and_the_parties_that_are_right_finish_through_forwarded_ports()
    {
        var expected = Split(Sample, Options);
        var root = new Authority(PathOf("ca.pem"));
        var (issuing, other) = (new Authority(PathOf("issuing.pem"), root), new Authority(PathOf("other.pem"), root));
        (_, _, _, _) = (other.Issue("east"), root.Issue("west"), root.Issue("lapsed", daysLeft: -1), root.Issue("server", use: Authority.ServerUse));
        using Forwarder hub = new(), east = new();
        var log = new ConcurrentQueue<string>();
        var cluster = new CoordinatorOptions
        {
            Listen = hub.Inner,
            Advertise = hub.Outer,
            Tls = issuing.Issue("hub"),
            AgentNames = new Dictionary<string, string> { ["1"] = "east" },
            Patience = Child.Patience,
            Log = log.Enqueue,
        };
        using var stop = new CancellationTokenSource();
        var run = Task.Factory.StartNew(() => ClusterCoordinator.Run(PathOf("layout.json"), Options, cluster, null, stop.Token), TaskCreationOptions.LongRunning);
        try
        {
            Agent(1, "lapsed").Exits(2).Says("it has expired, on ");
            Agent(1, "server").Exits(2).Says("it is only for servers");
            Agent(1, "east", "--cluster study").Says("is in the cluster 'tladmm', and this party in 'study'").Kill();
            Tladmm($"agent region-1.json --coordinator {hub.Outer}").Says("uses TLS, and this party does not").Kill();
            Tladmm($"agent region-1.json --coordinator {hub.Inner} {Tls("east")}").Says($"gives its address as {hub.Outer}. If a port is forwarded to it").Kill();
            Agent(1, "west").Exits(1).Says("it has the certificate of 'west', and region 1 is bound to 'east'");
            Assert.Contains(log, line => line.Contains("is in the cluster 'study'", StringComparison.Ordinal));
            Assert.Contains(log, line => line.Contains("does not use TLS, and this party does", StringComparison.Ordinal));

            Child[] agents = [Agent(1, "east", $"--coordinator-name hub --listen {east.Inner} --advertise {east.Outer}"), Agent(2, "west")];
            AssertSame(expected, await run);
            string coordinator = $"the coordinator at {hub.Outer}, which has the certificate of 'hub'";
            Array.ForEach(agents, agent => agent.Exits(0).Says($"Serving {coordinator}.").Says($"Boundary matrices were sent. The solution was gathered by {coordinator}."));
            Assert.InRange(east.Connections, 1, 99);
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAny(run);
        }

        Child Agent(int region, string certificate, string more = "") => Tladmm($"agent region-{region}.json --coordinator {hub.Outer} --share {Tls(certificate)} {more}");
    }

    [Fact]
    public void An_agent_waits_out_a_frozen_coordinator_refuses_the_wrong_one_and_keeps_its_matrices_from_the_right_one()
    {
        NetworkSplit.Of(Sample, Options.Regions).Save(PathOf(""));
        var authority = new Authority(PathOf("ca.pem"));
        Array.ForEach(["hub", "east", "west"], name => authority.Issue(name));
        var address = Child.FreeAddress();
        var wrong = Tladmm($"coordinate layout.json --listen {address} --out stolen.json {Tls("west")}").Says("Waiting up to");
        Start("sh", "-c", $"kill -STOP {wrong.Id}").Exits(0);
        var agent = Tladmm($"agent region-1.json region-2.json --coordinator {address} --listen {Child.FreeAddress()} --share --admm-only --coordinator-name hub {Tls("east")}").Says("Waiting for the coordinator");
        Start("sh", "-c", $"kill -CONT {wrong.Id}").Exits(0);

        wrong.Exits(2).Says("refuses this coordinator: only the certificate of 'hub' may coordinate it.");
        agent.Says($"Refused the coordinator at {address}, which has the certificate of 'west'");
        Assert.False(File.Exists(PathOf("stolen.json")));

        Tladmm($"coordinate layout.json --listen {address} --out result.json {Tls("hub")}").Exits(0).Says("Only ADMM's vectors may leave regions 1, 2");
        agent.Exits(0).Says("No boundary matrix was sent.");
        var result = ResultFile.Load(PathOf("result.json"));
        Assert.Equal(OpfStatus.Consensus, result.Status);
        AssertSame(OpfSolver.Solve(Sample, Options with { Finish = false, Parameters = new() { FlatStart = true } }), result with { Warnings = [] });
    }

    [Fact]
    public void An_address_that_leads_nowhere_and_a_tie_line_whose_copies_differ_are_refused()
    {
        NetworkSplit.Of(Sample, Options.Regions).Save(PathOf(""));
        var file = JsonNode.Parse(File.ReadAllText(PathOf("region-2.json")))!;
        int far = (int)file["farEnds"]![0]!["id"]!;
        var tie = file["branches"]!.AsArray().First(branch => (int)branch!["data"]!["from"]! == far || (int)branch["data"]!["to"]! == far)!;
        tie["data"]!["reactancePu"] = (double)tie["data"]!["reactancePu"]! / 2;
        File.WriteAllText(PathOf("region-2.json"), file.ToJsonString());
        var address = Child.FreeAddress();
        var coordinator = Tladmm($"coordinate layout.json --listen {address} --out result.json");

        var nowhere = Child.FreeAddress();
        Tladmm($"agent region-1.json --coordinator {address} --listen {Child.FreeAddress()} --advertise {nowhere}").Says($"cannot reach this party at {nowhere}").Kill();

        Tladmm($"agent region-1.json --coordinator {address}");
        Tladmm($"agent region-2.json --coordinator {address}");
        Assert.Matches($@"The tie-line in branch row {tie["row"]} \(bus \d+ to \d+\) has reactancePu", coordinator.Exits(2).Text);
        Assert.False(File.Exists(PathOf("result.json")));
    }

    private static string Tls(string name) => $"--ca ca.pem --cert {name}.pem --key {name}.key";
}
