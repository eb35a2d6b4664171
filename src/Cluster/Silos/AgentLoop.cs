using System.Net;
using System.Net.Sockets;

namespace TwoLevelAdmm.Cluster;

/// <summary>Keeps an agent in the cluster: it waits for one to exist, joins it, and joins again whenever it finds itself outside.</summary>
internal static class AgentLoop
{
    /// <summary>The looks in a row that must fail before the list of members counts as gone.</summary>
    private const int MostMisses = 3;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1), KnockInterval = TimeSpan.FromMilliseconds(100), KnockTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Ends only by cancellation, or by an address that cannot be listened on.</summary>
    public static async Task Serve(Agent agent, SiloPlan plan, CancellationToken cancellationToken)
    {
        var log = plan.Options.Log;
        for (string? lastFault = null; ;)
        {
            if (plan.Primary is { } coordinator && !await Answers(coordinator, cancellationToken))
            {
                log?.Invoke($"Waiting for the coordinator at {coordinator}.");
                while (!await Answers(coordinator, cancellationToken))
                {
                    await Task.Delay(KnockInterval, cancellationToken);
                }
            }

            try
            {
                await using var silo = await ClusterSilo.Join(plan, agent, cancellationToken);
                log?.Invoke($"Joined the cluster, listening on {silo.Endpoint}.");
                lastFault = null;
                await WhileListed(silo, cancellationToken);
                log?.Invoke("Lost the cluster.");
            }
            catch (ClusterException error)
            {
                if (lastFault is null)
                {
                    log?.Invoke($"{lastFault = error.Message} Trying again until it works.");
                }

                await Task.Delay(LookInterval, cancellationToken);
            }
        }
    }

    private static async Task WhileListed(ClusterSilo silo, CancellationToken cancellationToken)
    {
        for (int misses = 0; misses < MostMisses;)
        {
            await Task.Delay(LookInterval, cancellationToken);
            misses = await silo.IsListed(cancellationToken) switch { true => 0, null => misses + 1, false => MostMisses };
        }
    }

    /// <summary>Whether anything listens there yet. A silo is too costly to build on the off chance.</summary>
    private static async Task<bool> Answers(IPEndPoint endpoint, CancellationToken cancellationToken)
    {
        using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(endpoint, cancellationToken).AsTask().WaitAsync(KnockTimeout, cancellationToken);
            return true;
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return false;
        }
    }
}
