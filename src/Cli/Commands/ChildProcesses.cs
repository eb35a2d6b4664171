using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Both sides of <c>solve --processes</c>. They stand apart so that a solve in one process loads none of the cluster's code.</summary>
internal static class ChildProcesses
{
    /// <summary>The one argument that a child is given. It is not for users.</summary>
    public const string Argument = "--child-agent";

    public static OpfResult Solve(Network network, OpfOptions options, int processes, IProgress<OpfIteration>? progress, CancellationToken cancellationToken) =>
        new OpfSolver(new LoopbackRun(options, processes, new(typeof(ChildProcesses).Assembly, Argument))).Next(network, progress, cancellationToken);

    public static ExitCode Serve()
    {
        PipedAgent.Run(Console.OpenStandardInput());
        return ExitCode.Success;
    }
}
