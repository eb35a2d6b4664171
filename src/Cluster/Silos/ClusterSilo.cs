using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Serialization;

namespace TwoLevelAdmm.Cluster;

/// <summary>One party's Orleans silo, from joining the cluster until it leaves or is cast out. It cannot join twice.</summary>
internal sealed class ClusterSilo : IMembers, IFatalErrorHandler, IHostLifetime, IAsyncDisposable
{
    private const string AgentName = "agent", CoordinatorName = "coordinator";

    /// <summary>The environment variable that sends Orleans's own log to standard error, at a level such as Warning.</summary>
    private const string LogVariable = "TLADMM_ORLEANS_LOG";

    /// <summary>Room for the solution of some millions of buses, gathered from one agent.</summary>
    private const int LargestMessageBytes = 1 << 30;

    /// <summary>The members declare one of them dead after three unanswered probes.</summary>
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(2);

    /// <summary>How often a member renews its entry. Newcomers pass over an entry that has missed three renewals.</summary>
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(10), JoinTimeout = TimeSpan.FromSeconds(30), LeaveTimeout = TimeSpan.FromSeconds(3);

    private readonly SiloPlan _plan;
    private readonly IHost _host;
    private volatile bool _isCastOut;

    private ClusterSilo(SiloPlan plan, Agent? agent)
    {
        (_plan, Endpoint) = (plan, plan.Claim());

        // An empty builder reads no settings from files or the environment, and leaves signals to the program.
        var builder = Host.CreateEmptyApplicationBuilder(new());
        if (Enum.TryParse(Environment.GetEnvironmentVariable(LogVariable), ignoreCase: true, out LogLevel level))
        {
            builder.Logging.SetMinimumLevel(level).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        }

        builder.UseOrleans(silo => Configure(silo, agent is null ? CoordinatorName : AgentName));
        builder.Services.AddSingleton<IHostLifetime>(this).AddSingleton<IFatalErrorHandler>(this);
        if (agent is not null)
        {
            agent.Members = this;
            builder.Services.AddSingleton(agent);
        }

        _host = builder.Build();
    }

    public IPEndPoint Endpoint { get; }

    /// <summary>Whether the others have declared this silo dead, as they do when its machine has stood still.</summary>
    public bool IsCastOut => _isCastOut;

    public IReadOnlyList<string> Agents =>
    [
        .. Service<IClusterMembershipService>().CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active && member.Name == AgentName)
            .Select(member => member.SiloAddress.ToParsableString()),
    ];

    /// <summary>Joins the cluster, as the coordinator if there is no agent.</summary>
    /// <exception cref="ClusterException">The cluster cannot be joined now.</exception>
    public static async Task<ClusterSilo> Join(SiloPlan plan, Agent? agent, CancellationToken cancellationToken)
    {
        var silo = new ClusterSilo(plan, agent);
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
            limit.CancelAfter(JoinTimeout);
            await silo._host.StartAsync(limit.Token).WaitAsync(limit.Token).ConfigureAwait(false);
            return silo;
        }
        catch (Exception error)
        {
            silo._isCastOut = true;
            await silo.DisposeAsync().ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            string cause = error is OperationCanceledException ? "Not every member answered." : error.GetBaseException().Message.Split('\n')[0].Trim();
            throw new ClusterException($"Could not join the cluster: {cause}", error);
        }
    }

    public IAgent Reach(string address) => new RemoteAgent(Service<IGrainFactory>().GetGrain<IAgentGrain>(address));

    /// <summary>Whether the list of members shows this silo as active; null if the list cannot be reached.</summary>
    public async Task<bool?> IsListed(CancellationToken cancellationToken)
    {
        try
        {
            var address = Service<ILocalSiloDetails>().SiloAddress;
            var table = await Service<IMembershipTable>().ReadAllAsync(cancellationToken).WaitAsync(CallTimeout, cancellationToken).ConfigureAwait(false);
            return !_isCastOut && table.TryGet(address)?.Item1.Status == SiloStatus.Active;
        }
        catch (Exception) when (!cancellationToken.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>Signs out of a list that lasts. One that the coordinator keeps ends with the run, and is not worth the wait.</summary>
    public async ValueTask DisposeAsync()
    {
        using var limit = new CancellationTokenSource(LeaveTimeout);
        var stopping = _host.StopAsync(_plan.Redis is null || _isCastOut ? new(canceled: true) : limit.Token);
        await stopping.WaitAsync(2 * LeaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(_host.Dispose).WaitAsync(LeaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    /// <summary>Orleans would end the process here. The silo's owner joins again instead.</summary>
    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) => _isCastOut = true;

    Task IHostLifetime.WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostLifetime.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private T Service<T>()
        where T : notnull => _host.Services.GetRequiredService<T>();

    private void Configure(ISiloBuilder silo, string name)
    {
        if (_plan.Redis is { } redis)
        {
            silo.UseRedisClustering(clustering => clustering.ConfigurationOptions = redis);
        }
        else
        {
            silo.UseDevelopmentClustering(_plan.Primary ?? Endpoint);
        }

        if (_plan.Tls is { } tls)
        {
            silo.UseTls(tls.Configure);
        }

        // Every party is a silo, so there is no gateway for clients.
        silo.ConfigureEndpoints(Endpoint.Address, Endpoint.Port, gatewayPort: 0)
            .Configure<SiloOptions>(options => options.SiloName = name)
            .Configure<Orleans.Configuration.ClusterOptions>(options => options.ClusterId = options.ServiceId = _plan.Options.ClusterName)
            .Configure<SiloMessagingOptions>(options =>
            {
                options.ResponseTimeout = options.SystemResponseTimeout = CallTimeout;
                options.MaxMessageBodySize = LargestMessageBytes;
            })
            .Configure<ClusterMembershipOptions>(options =>
            {
                options.LivenessEnabled = !_plan.Options.IsSupervised;
                options.ProbeTimeout = options.MinProbeTimeout = options.MaxProbeTimeout = ProbeTimeout;
                options.IAmAliveTablePublishTimeout = options.TableRefreshTimeout = Renewal;
                options.MaxJoinAttemptTime = JoinTimeout;
            })
            .AddPlacementDirector<BesideFilesPlacement, BesideFilesDirector>();
        silo.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(AgentGrain).Assembly));
    }
}
