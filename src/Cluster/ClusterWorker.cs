using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Solves contingencies or periods for <see cref="ClusterCoordinator.Solve"/> in another process. It needs no files: it is sent the network.</summary>
public static class ClusterWorker
{
    /// <summary>Waits for a run, for as long as it takes, and works for it until it ends. It may join one that is under way.</summary>
    /// <param name="options">Settings; null takes the defaults.</param>
    /// <param name="cancellationToken">Takes the worker out of the cluster. Its states go to the others.</param>
    /// <exception cref="InputException">A certificate will not do, or an address is unsafe or taken.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled, which alone ends a worker that stays.</exception>
    public static Task RunAsync(WorkerOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options));
        return Task.Run(() => WorkerService.Serve(options, cancellationToken), cancellationToken);
    }
}
