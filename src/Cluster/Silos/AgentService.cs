using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Keeps an agent in the cluster until its run has ended, or for good if it stays.</summary>
internal static class AgentService
{
    /// <param name="agent">The agent.</param>
    /// <param name="plan">Its settings.</param>
    /// <param name="onResult">Given the regions' parts of each run that has an outcome.</param>
    /// <param name="cancellationToken">Takes it out of the cluster.</param>
    public static Task<OpfResult[]> Serve(Agent agent, SiloPlan plan, Action<OpfResult[]>? onResult, CancellationToken cancellationToken) => Residence.During(
        agent,
        plan,
        async leaving =>
        {
            while (true)
            {
                var (dismissal, parts) = await agent.Endings.ReadAsync(leaving);
                string? failure = dismissal.Failure is null ? null : $"The coordinator gave the run up. {dismissal.Failure}";
                if (failure is null)
                {
                    onResult?.Invoke(parts);
                }

                if (plan.Options is not AgentOptions { Stay: true })
                {
                    return failure is null ? parts : throw new ClusterException(failure);
                }

                plan.Options.Log?.Invoke(failure ?? "The run has ended.");
            }
        },
        cancellationToken);
}
