namespace TwoLevelAdmm.Cluster.Tests;

public sealed class RedisTests : Workspace
{
    [RedisFact]
    public void Agents_stay_in_a_Redis_cluster_from_one_coordinator_to_the_next()
    {
        var options = new OpfOptions { Regions = RegionChoice.Count(2) };
        var expected = Split(Sample, options);
        var address = Child.FreeAddress();
        var authority = new Authority(PathOf("ca.pem"));
        Array.ForEach(["redis", "party"], name => authority.Issue(name));
        Start("redis-server", $"--bind 127.0.0.1 --port 0 --tls-port {address.Port} --tls-ca-cert-file ca.pem --tls-cert-file redis.pem --tls-key-file redis.key".Split(' ')).Says("Ready to accept");
        string common = $"--redis {address},ssl=true --ca ca.pem --cert party.pem --key party.key";
        Child[] agents = [Tladmm($"agent region-1.json --share --stay {common}"), Tladmm($"agent region-2.json --share --stay {common}")];

        Tladmm($"coordinate layout.json --out cost.json {common}").Exits(0);
        Tladmm($"coordinate layout.json --out losses.json --objective losses {common}").Exits(0);

        AssertSame(expected, ResultFile.Load(PathOf("cost.json")));
        AssertSame(OpfSolver.Solve(Sample, options with { Objective = OpfObjective.Losses }), ResultFile.Load(PathOf("losses.json")));
        Array.ForEach(agents, agent => agent.Says("The run has ended."));
    }
}

/// <summary>A test that needs Redis, and skips visibly without it.</summary>
internal sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, "redis-server")))
        ? null
        : "Install redis-server, and put it on the PATH.";
}
