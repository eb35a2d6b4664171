using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Hosts an operator's own case, or some regions of a split, for a <see cref="ClusterCoordinator"/> in another process.</summary>
public static class ClusterAgent
{
    /// <summary>Waits for a coordinator, for as long as it takes, and serves its run. Each region's part of the solution is written to a file.</summary>
    /// <param name="regionFiles">Files that <see cref="NetworkSplit.Save"/> wrote.</param>
    /// <param name="options">Settings; null takes the defaults.</param>
    /// <param name="cancellationToken">Takes the agent out of the cluster. A run can go on when it is started again.</param>
    /// <returns>Each region's part, by rising region: the run's status, with the region's own equipment, objective and violations.</returns>
    /// <exception cref="InputException">A file is bad, the files come from different splits, or an address is unsafe or taken.</exception>
    /// <exception cref="ClusterException">The coordinator gave the run up.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled, which alone ends an agent that stays.</exception>
    public static Task<IReadOnlyList<OpfResult>> RunAsync(IEnumerable<string> regionFiles, AgentOptions? options = null, CancellationToken cancellationToken = default)
    {
        string[] paths = [.. regionFiles];
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options));
        return Task.Run<IReadOnlyList<OpfResult>>(async () => await Serve(() => new SplitRegions(HostedRegion.Load(paths, options), options), options, null, cancellationToken), cancellationToken);
    }

    /// <summary>Serves an operator's own case as one region, in the same way. The result is also written to a file, named after the region.</summary>
    /// <param name="network">The case, without the tie-lines, in its own numbering and on its own power base.</param>
    /// <param name="name">The region's name in the list of tie-lines.</param>
    /// <param name="tiesFile">That list, which all parties have agreed. Files go beside it unless the options name folders.</param>
    /// <param name="options">Settings; null takes the defaults.</param>
    /// <param name="cancellationToken">Takes the agent out of the cluster. A run can go on when it is started again.</param>
    /// <returns>The run's status, with the case's own equipment, objective and violations. The tie-lines follow its branches.</returns>
    /// <exception cref="InputException">The case or the list is bad, they do not fit each other, or an address is unsafe or taken.</exception>
    /// <exception cref="ClusterException">The coordinator gave the run up.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled, which alone ends an agent that stays.</exception>
    public static Task<OpfResult> RunCaseAsync(Network network, string name, string tiesFile, AgentOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        return Task.Run(async () => (await Serve(() => new OwnCase(network, name, tiesFile, options), options, null, cancellationToken))[0], cancellationToken);
    }

    /// <summary>Reads the data only once the address is known to be good.</summary>
    internal static async Task<OpfResult[]> Serve(Func<IHolding> read, AgentOptions options, Action<OpfResult[]>? onResult, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options));
        var plan = new SiloPlan(options);
        plan.Claim();
        var holding = read();
        options.Log?.Invoke($"Hosting {holding.Names.Of(holding.Card.Regions)} of {(holding as OwnCase)?.WithTies.Name ?? holding.Card.Case}.");
        using var agent = new Agent(holding, options);
        return await AgentService.Serve(agent, plan, onResult, cancellationToken);
    }
}
