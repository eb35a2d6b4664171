using System.CommandLine;
using TwoLevelAdmm.Cluster;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm worker</c>.</summary>
internal sealed class WorkerCommand : CliCommand
{
    private readonly ResidentOptions _resident = new("The address that 'solve' listens on", "Show errors only.");
    private readonly ClusterArguments _cluster = new("The default is a free port of 127.0.0.1.");

    public WorkerCommand()
        : base("worker", "Solve contingencies or periods for another machine's run.") => AddOptions([.. _resident.All, .. _cluster.Connection]);

    public override IReadOnlyList<string> Examples =>
    [
        "worker --coordinator 127.0.0.1:11111",
        "worker --listen 192.0.2.21:11111 --coordinator 192.0.2.20:11111 --ca ca.pem --cert node1.pem --key node1.key --stay",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var own = new WorkerOptions { Coordinator = _resident.Coordinator(parse), Stay = _resident.Stays(parse), Threads = _resident.Threads(parse) };
        using var interrupt = new Interrupt();
        ClusterWorker.RunAsync((WorkerOptions)_cluster.Apply(own, parse, _resident.Log(parse, terminal)), interrupt.Token).GetAwaiter().GetResult();
        return ExitCode.Success;
    }
}
