using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Hosts some regions of a split, for a <see cref="ClusterCoordinator"/> in another process.</summary>
public static class ClusterAgent
{
    /// <summary>Time for the agent's last answer to leave before its silo stops.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(200);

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
        return Task.Run(
            async () =>
            {
                var plan = new SiloPlan(options);
                plan.Claim();
                var regions = HostedRegion.Load(paths, options);
                options.Log?.Invoke($"Hosting {RegionData.Name(regions.Select(region => region.Data.Index))} of {regions[0].Data.Case}.");
                using var agent = new Agent(regions, options);
                return await Serve(agent, plan, options.Stay, cancellationToken);
            },
            cancellationToken);
    }

    internal static async Task<IReadOnlyList<OpfResult>> Serve(Agent agent, SiloPlan plan, bool stay, CancellationToken cancellationToken)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var serving = AgentLoop.Serve(agent, plan, leaving.Token);
        try
        {
            while (true)
            {
                var ending = agent.Endings.ReadAsync(leaving.Token).AsTask();
                await await Task.WhenAny(serving, ending);
                var (dismissal, parts) = await ending;
                if (!stay)
                {
                    await Task.Delay(Farewell, CancellationToken.None);
                    return dismissal.Failure is null ? parts : throw new ClusterException($"The coordinator gave the run up. {dismissal.Failure}");
                }

                plan.Options.Log?.Invoke(dismissal.Failure is null ? "The run has ended." : $"The coordinator gave the run up. {dismissal.Failure}");
            }
        }
        finally
        {
            await leaving.CancelAsync();
            await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
