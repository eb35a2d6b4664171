using System.Diagnostics;

namespace TwoLevelAdmm.Cluster;

/// <summary>Keeps the coordinator in the cluster. Its calls block, since the coordinator runs on a thread of its own.</summary>
internal sealed class CoordinatorSeat(CoordinatorOptions options, CancellationToken cancellationToken) : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private readonly SiloPlan _plan = new(options);
    private ClusterSilo? _silo;

    /// <summary>The cluster, which is joined first if the coordinator is not, or no longer, in it.</summary>
    /// <exception cref="ClusterException">It could not be joined within the patience.</exception>
    public IMembers Members()
    {
        for (long started = Stopwatch.GetTimestamp(); _silo is null || _silo.IsCastOut;)
        {
            Dispose();
            try
            {
                _silo = Task.Run(() => ClusterSilo.Join(_plan, null, cancellationToken)).GetAwaiter().GetResult();
                options.Log?.Invoke($"Listening on {_silo.Endpoint}.");
            }
            catch (ClusterException error) when (Stopwatch.GetElapsedTime(started) < options.Patience)
            {
                options.Log?.Invoke(error.Message);
                cancellationToken.WaitHandle.WaitOne(RetryInterval);
            }
        }

        return _silo;
    }

    public void Dispose()
    {
        if (_silo is { } silo)
        {
            _silo = null;
            Task.Run(() => silo.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        }
    }
}
