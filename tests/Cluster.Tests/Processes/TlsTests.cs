using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace TwoLevelAdmm.Cluster.Tests;

public sealed class TlsTests : Workspace
{
    private readonly Authority _ours, _theirs;

    public TlsTests() => (_ours, _theirs) = (new(PathOf("ours.pem")), new(PathOf("theirs.pem")));

    [Fact]
    public async Task Only_peers_with_a_certificate_from_the_authority_take_part()
    {
        var options = new OpfOptions { Regions = RegionChoice.Count(2) };
        var expected = Split(Sample, options);
        var address = Child.FreeAddress();
        TlsFiles[] members = [_ours.Issue("east"), _ours.Issue("west")];
        var stranger = _theirs.Issue("stranger");
        var log = new ConcurrentQueue<string>();
        var cluster = new CoordinatorOptions { Listen = address, Tls = _ours.Issue("hub"), Patience = Child.Patience, Log = log.Enqueue };
        using var stop = new CancellationTokenSource();
        var run = Task.Factory.StartNew(() => ClusterCoordinator.Run(PathOf("layout.json"), options, cluster, null, stop.Token), TaskCreationOptions.LongRunning);
        try
        {
            // The stranger trusts both authorities, so it is the coordinator that must refuse.
            File.WriteAllText(PathOf("both.pem"), File.ReadAllText(PathOf("ours.pem")) + "\n" + File.ReadAllText(PathOf("theirs.pem")));
            Child[] refused = [Agent(1, null), Agent(2, stranger with { Authority = PathOf("both.pem") })];
            Array.ForEach(refused, agent => agent.Says("Could not join the cluster").Kill());
            Assert.Contains(log, line => line.StartsWith("Refused a peer's certificate, 'CN=stranger'", StringComparison.Ordinal));
            Assert.False(await IsGreeted(address, null));
            Assert.False(await IsGreeted(address, _ours.Issue("lapsed", daysLeft: -1)));
            Assert.True(await IsGreeted(address, members[0]));
            Assert.DoesNotContain(log, line => line.StartsWith("Found", StringComparison.Ordinal));

            Child[] agents = [Agent(1, members[0]), Agent(2, members[1])];
            AssertSame(expected, await run);
            Array.ForEach(agents, agent => agent.Exits(0));
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAny(run);
        }

        Child Agent(int region, TlsFiles? tls) => Tladmm($"agent region-{region}.json --coordinator {address} --share "
            + (tls is null ? "" : $"--ca {Path.GetFileName(tls.Authority)} --cert {Path.GetFileName(tls.Certificate)} --key {Path.GetFileName(tls.Key)}"));
    }

    // A plan only reads the options: these addresses, which are reserved for documentation, are never contacted.
    [Theory]
    [InlineData("192.0.2.1:11111", null, null)]
    [InlineData(null, "192.0.2.1:11111", null)]
    [InlineData("[2001:db8::1]:11111", null, null)]
    [InlineData(null, null, "192.0.2.1:6379")]
    [InlineData(null, null, "localhost:6379,redis.example:6379")]
    public void An_address_beyond_loopback_needs_certificates(string? listen, string? coordinator, string? redis)
    {
        var options = new AgentOptions { Listen = listen is null ? null : IPEndPoint.Parse(listen), Coordinator = coordinator is null ? null : IPEndPoint.Parse(coordinator), Redis = redis };
        Assert.Contains("needs mutual TLS", Assert.Throws<InputException>(() => new SiloPlan(options)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Redis_beyond_loopback_is_reached_by_TLS_whatever_its_settings_say() =>
        Assert.True(new SiloPlan(new AgentOptions { Redis = "192.0.2.1:6379,ssl=false", Tls = _ours.Issue("east") }).Redis!.Ssl);

    [Fact]
    public void A_party_is_told_at_once_that_its_own_files_will_not_do()
    {
        var (east, west) = (_ours.Issue("east"), _ours.Issue("west"));
        Refuses(east with { Authority = PathOf("theirs.pem") }, "the authority did not sign it");
        Refuses(_ours.Issue("lapsed", daysLeft: -1), "has expired");
        Refuses(_ours.Issue("server", use: Authority.ServerUse), "only for servers");
        Refuses(_ours.Issue("client", use: Authority.ClientUse), "only for clients");
        Refuses(east with { Authority = east.Key }, "holds no certificate");
        Refuses(east with { Key = west.Key }, "its unencrypted key");
        Refuses(east with { Key = PathOf("none.key") }, "no such file");

        static void Refuses(TlsFiles files, string cause) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => new SiloPlan(new AgentOptions { Tls = files })).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_intermediate_authority_vouches_for_its_own_certificates_and_no_others()
    {
        var (branch, sibling) = (new Authority(PathOf("branch.pem"), _ours), new Authority(PathOf("sibling.pem"), _ours));
        var east = branch.Issue("east");
        var namesake = new Authority(Path.Join(Directory.CreateDirectory(PathOf("other")).FullName, "branch.pem"), _theirs);
        var underBranch = new MutualTls(east with { Authority = PathOf("branch.pem") }, null);

        Assert.Equal("east", new MutualTls(_ours.Issue("hub"), null).SignerOf(underBranch.Sign("this"), "this")?.Name);
        Assert.Equal("west", SignerOf(branch.Issue("west"))?.Name);
        Assert.Null(SignerOf(sibling.Issue("south")));
        Assert.Null(SignerOf(_ours.Issue("hub")));
        Assert.Null(SignerOf(namesake.Issue("west")));
        Assert.Null(underBranch.SignerOf(underBranch.Sign("this"), "that"));

        var leafAlone = new MutualTls(namesake.Issue("west"), null).Sign("this");
        Assert.Null(underBranch.SignerOf(leafAlone with { Chain = leafAlone.Chain[..1] }, "this"));

        Signer? SignerOf(TlsFiles files) => underBranch.SignerOf(new MutualTls(files, null).Sign("this"), "this");
    }

    /// <summary>Whether the silo, after the TLS handshake, sends the first bytes of Orleans's own.</summary>
    private async Task<bool> IsGreeted(IPEndPoint address, TlsFiles? tls)
    {
        using var limit = new CancellationTokenSource(Child.Patience);
        using var client = new TcpClient();
        await client.ConnectAsync(address, limit.Token);
        await using var stream = new SslStream(client.GetStream());
        using var own = tls is null ? null : X509Certificate2.CreateFromPemFile(tls.Certificate, tls.Key);
        using var hub = X509CertificateLoader.LoadCertificateFromFile(PathOf("hub.pem"));
        try
        {
            await stream.AuthenticateAsClientAsync(
                new() { TargetHost = "hub", ClientCertificates = own is null ? null : [own], RemoteCertificateValidationCallback = (_, presented, _, _) => hub.Equals(presented) },
                limit.Token);
            return await stream.ReadAsync(new byte[1], limit.Token) > 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return false;
        }
    }
}
