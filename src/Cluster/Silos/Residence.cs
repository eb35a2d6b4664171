using System.Net;

namespace TwoLevelAdmm.Cluster;

/// <summary>Keeps a resident in the cluster: it waits for one to exist, joins it, and joins again whenever it finds itself outside.</summary>
internal static class Residence
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1), LongestPause = TimeSpan.FromSeconds(10), KnockInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Time for the resident's last answer to leave before its silo stops.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(200);

    /// <summary>Keeps it there until a task has ended.</summary>
    public static async Task<T> During<T>(IResident resident, SiloPlan plan, Func<CancellationToken, Task<T>> work, CancellationToken cancellationToken)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var keeping = Keep(resident, plan, leaving.Token);
        try
        {
            var working = work(leaving.Token);
            var first = await Task.WhenAny(keeping, working);
            await Task.Delay(Farewell, CancellationToken.None);
            await first;
            return await working;
        }
        finally
        {
            await leaving.CancelAsync();
            await keeping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Ends only by cancellation, or by an address that cannot be listened on.</summary>
    private static async Task Keep(IResident resident, SiloPlan plan, CancellationToken cancellationToken)
    {
        var log = plan.Options.Log;
        var pause = FirstPause;
        for (string? lastFault = null; ;)
        {
            try
            {
                if (plan.Primary is { } coordinator)
                {
                    await AwaitCoordinator(coordinator, plan, cancellationToken);
                }

                await using var silo = await ClusterSilo.Join(plan, resident, cancellationToken);
                log?.Invoke($"Joined the cluster, listening on {silo.Whereabouts}.");
                (lastFault, pause) = (null, FirstPause);
                if (plan.Redis is { } redis && silo.Active(Role.Coordinator) is [] && await RedisSurvey.OtherClusters(redis, plan.Options.ClusterName) is { } others)
                {
                    log?.Invoke($"No coordinator is here yet. {others}");
                }

                await silo.WhileListed(cancellationToken);
                log?.Invoke("Lost the cluster.");
            }
            catch (ClusterException error)
            {
                if (lastFault != error.Message)
                {
                    log?.Invoke($"{lastFault = error.Message} Trying again until it works.");
                }

                await Task.Delay(pause, cancellationToken);
                pause = 1.5 * pause < LongestPause ? 1.5 * pause : LongestPause;
            }
        }
    }

    /// <summary>A silo is too costly to build on the off chance.</summary>
    /// <exception cref="ClusterException">Something else answers there.</exception>
    private static async Task AwaitCoordinator(IPEndPoint coordinator, SiloPlan plan, CancellationToken cancellationToken)
    {
        var knock = await plan.KnockAt(coordinator, cancellationToken);
        if (knock.IsSilent)
        {
            plan.Options.Log?.Invoke($"Waiting for the coordinator at {coordinator}.");
        }

        for (; knock.IsSilent; knock = await plan.KnockAt(coordinator, cancellationToken))
        {
            await Task.Delay(KnockInterval, cancellationToken);
        }

        if (knock.Answer?.Role != Role.Coordinator)
        {
            throw new ClusterException($"Could not join the cluster: {knock.Fault ?? $"The party at {coordinator} is no coordinator."}");
        }
    }
}
