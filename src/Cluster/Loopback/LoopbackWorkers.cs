using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A study's states in child processes on loopback. It gives the same result as with threads.</summary>
internal static class LoopbackWorkers
{
    /// <summary><see cref="OpfOptions.Threads"/> counts the threads of each process.</summary>
    public static OpfResult Solve(Network network, OpfOptions options, int processes, AgentProgram program, Action<string>? log, IProgress<OpfIteration>? progress, CancellationToken cancellationToken)
    {
        var cluster = LoopbackCluster.NewOptions() with { Log = log };
        List<AgentProcess> children = [];
        try
        {
            while (children.Count < Math.Min(processes, options.Study.Periods.Count + options.Study.Contingencies.Count))
            {
                children.Add(new(program));
                PipedAgent.Brief(children[^1].Input, cluster.Listen!.Port, cluster.ClusterName, options.Threads ?? Math.Max(1, Environment.ProcessorCount / processes), [], null);
            }

            return WorkerService.Solve(network, options, cluster, () => children.Count(child => !child.Ended.IsCompleted), progress, cancellationToken);
        }
        finally
        {
            children.ForEach(child => child.Dispose());
        }
    }
}
