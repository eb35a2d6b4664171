using System.Collections.Concurrent;

namespace TwoLevelAdmm.Cluster.Tests;

public sealed class WorkerTests : Workspace
{
    [Fact]
    public void Contingencies_give_the_same_bits_when_a_worker_is_killed_and_another_joins_late()
    {
        var options = new OpfOptions { Study = new() { Contingencies = [.. Contingency.EachBranch(Varied), .. Contingency.EachGenerator(Varied)] }, Threads = 1 };
        var expected = OpfSolver.Solve(Varied, options);
        AssertSame(expected, OpfSolver.Solve(Varied, options with { Threads = 2 }));
        var authority = new Authority(PathOf("ca.pem"));
        authority.Issue("node");
        var log = new ConcurrentQueue<string>();
        var cluster = new CoordinatorOptions { Listen = Child.FreeAddress(), Tls = authority.Issue("hub"), Workers = 1, Patience = Child.Patience, Log = log.Enqueue };
        Child first = Worker(), second = null!;

        var result = ClusterCoordinator.Solve(Varied, options, cluster, Watcher.At((_ => Found() == 1, Replace)));

        AssertSame(expected, result);
        Assert.Equal(OpfStatus.Optimal, result.Status);
        Assert.Single(log, line => line.StartsWith("Lost the worker", StringComparison.Ordinal));
        Assert.Matches(@"The run has ended, after [1-9]\d* steps here\.", second.Exits(0).Text);

        int Found() => log.Count(line => line.StartsWith("Found the worker", StringComparison.Ordinal));

        Child Worker() => Tladmm($"worker --coordinator {cluster.Listen} --threads 1 --ca ca.pem --cert node.pem --key node.key");

        void Replace()
        {
            second = Worker();
            Assert.True(SpinWait.SpinUntil(() => Found() == 2, Child.Patience));
            first.Kill();
        }
    }

    [Fact]
    public void Periods_give_the_same_bits_in_two_processes()
    {
        File.WriteAllText(PathOf("day.csv"), "load\n0.85\n0.9\n0.95\n0.9\n");
        Tladmm("solve --periods day.csv --ramp 10 --processes 2 --threads 1 --out result.json").Exits(0);
        var study = new OpfStudy { Periods = ProfileFile.Load(PathOf("day.csv"), Sample), RampPercent = 10 };
        AssertSame(OpfSolver.Solve(Sample, new() { Study = study, Threads = 1 }), ResultFile.Load(PathOf("result.json")));
    }

    [Fact]
    public void A_worker_is_sent_all_of_a_network_and_its_study()
    {
        var network = Varied with
        {
            Branches = [.. Varied.Branches.Select(branch => branch with { EmergencyRatingMva = 1.0 / 3, ConductancePu = 1e-5, ToShunt = new(1, 2), Circuit = "A" })],
            Storage = [new(101) { CapacityMwh = 7 }],
        };
        var study = new OpfStudy { SoftBalance = true, RampPercent = 5, Periods = [new() { Label = "é", LoadMw = new Dictionary<int, double> { [101] = 0.1 } }] };

        var (sent, copy, objective) = StudyPack.From(new StudyPack(network, study, OpfObjective.Losses).ToBytes());

        Assert.Equal(network.Buses, sent.Buses);
        Assert.Equal(network.Branches, sent.Branches);
        Assert.Equal(network.Storage, sent.Storage);
        Assert.Equivalent(network.Generators, sent.Generators);
        Assert.Equivalent(study, copy, strict: true);
        Assert.Equal(OpfObjective.Losses, objective);
    }

    [Theory]
    [InlineData("solve --workers 1", "Workers solve contingencies or periods")]
    [InlineData("solve --contingencies all --processes 2 --listen 127.0.0.1:0", "Give --processes or --listen, not both.")]
    [InlineData("coordinate ties.csv --contingencies all", "--contingencies does not work with 'coordinate'")]
    public void Options_that_do_not_go_together_are_refused(string command, string words) => Tladmm(command).Exits(2).Says(words);
}
