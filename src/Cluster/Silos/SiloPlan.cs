using System.Net;
using System.Net.Sockets;
using StackExchange.Redis;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

internal enum Role
{
    Coordinator,
    Agent,
    Worker,
}

/// <summary>A party's addresses and certificates, checked: nothing leaves loopback without mutual TLS.</summary>
internal sealed class SiloPlan
{
    private readonly IPEndPoint _listen;

    /// <exception cref="InputException">The options are unsafe, or cannot work.</exception>
    public SiloPlan(ClusterOptions options)
    {
        Options = options;
        Tls = options.Tls is { } files ? new(files, options.Log) : null;
        Redis = options.Redis is { } redis ? RedisConfiguration(redis) : null;
        Primary = Role == Role.Coordinator || Redis is not null ? null : (options as AgentOptions)?.Coordinator ?? (options as WorkerOptions)?.Coordinator ?? ClusterOptions.DefaultCoordinator;
        _listen = options.Listen ?? (options is CoordinatorOptions && Redis is null ? ClusterOptions.DefaultCoordinator : new(IPAddress.Loopback, 0));
        var told = options.Advertise ?? _listen;
        if (told.Address.Equals(IPAddress.Any) || told.Address.Equals(IPAddress.IPv6Any))
        {
            throw new InputException($"{told.Address} cannot be listened on: the other parties are told this address, so it must be one that they can reach. Name that with --listen or --advertise.");
        }

        if (options.Advertise is not null && (told.Port == 0 || _listen.Port == 0))
        {
            throw new InputException("--advertise needs a port, and so does --listen, which names where that one is forwarded to.");
        }

        if (Tls is null && options is AgentOptions { CoordinatorName: not null } or CoordinatorOptions { AgentNames.Count: > 0 })
        {
            throw new InputException("A role is bound to a certificate, so it needs mutual TLS: give --ca, --cert and --key.");
        }

        RequireTlsBeyondLoopback(_listen);
        RequireTlsBeyondLoopback(told);
        if (Primary is not null)
        {
            RequireTlsBeyondLoopback(Primary);
            if (!IsLoopback(Primary) && IsLoopback(told))
            {
                throw new InputException($"The coordinator at {Primary} cannot reach {(Role == Role.Agent ? "an agent" : "a worker")} on loopback. Name this machine's address with --listen.");
            }
        }
    }

    public ClusterOptions Options { get; }

    public Role Role => Options switch { AgentOptions => Role.Agent, WorkerOptions => Role.Worker, _ => Role.Coordinator };

    public MutualTls? Tls { get; }

    public ConfigurationOptions? Redis { get; }

    /// <summary>For an agent or a worker without Redis, the coordinator, which then keeps the list of members.</summary>
    public IPEndPoint? Primary { get; }

    /// <summary>Finds the port for port 0, and refuses an address that is taken, which Orleans would share with its holder.</summary>
    /// <exception cref="InputException">The address cannot be listened on.</exception>
    public static IPEndPoint Claim(IPEndPoint wanted)
    {
        try
        {
            using var socket = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(wanted);
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            throw new InputException($"{wanted} cannot be listened on: {error.Message}.", error);
        }
    }

    /// <inheritdoc cref="Claim(IPEndPoint)"/>
    public IPEndPoint Claim() => Claim(_listen);

    public bool MayReach(EndPoint endpoint) => Tls is not null || IsLoopback(endpoint);

    public Greeting Greeting(IPEndPoint listen) => new(AgentCard.ThisVersion, Options.ClusterName, Role, (Options.Advertise ?? listen).ToString());

    /// <summary>Knocks before this party has a silo.</summary>
    public Task<Knock> KnockAt(IPEndPoint endpoint, CancellationToken cancellationToken) => Knock.At(endpoint, Greeting(_listen), Tls, cancellationToken);

    private static bool IsLoopback(EndPoint endpoint) =>
        endpoint is IPEndPoint ip ? IPAddress.IsLoopback(ip.Address) : endpoint is DnsEndPoint dns && dns.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase);

    private void RequireTlsBeyondLoopback(EndPoint endpoint)
    {
        if (!MayReach(endpoint))
        {
            throw new InputException($"{(endpoint as DnsEndPoint)?.Host ?? endpoint.ToString()} is not on loopback, so it needs mutual TLS: give --ca, --cert and --key.");
        }
    }

    private ConfigurationOptions RedisConfiguration(string text)
    {
        ConfigurationOptions redis;
        try
        {
            redis = ConfigurationOptions.Parse(text);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"The Redis configuration cannot be read: {error.Message}", error);
        }

        if (redis.EndPoints.Count == 0)
        {
            throw new InputException("The Redis configuration names no server.");
        }

        foreach (var endpoint in redis.EndPoints)
        {
            RequireTlsBeyondLoopback(endpoint);
            redis.Ssl |= !IsLoopback(endpoint);
        }

        if (redis.Ssl && Tls is not null)
        {
            redis.SslClientAuthenticationOptions = Tls.ForRedis;
        }

        return redis;
    }
}
