using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace TwoLevelAdmm.Bench;

/// <summary>The inner kernels under BenchmarkDotNet, in this process.</summary>
internal sealed class KernelsCommand : BenchCommand
{
    private static readonly Type[] Suites = [typeof(FactorKernels), typeof(DerivativeKernels), typeof(ConsensusKernels), typeof(PartitionKernels)];

    private readonly Option<string> _case;
    private readonly Option<string[]> _only;
    private readonly Option<bool> _short, _verbose;

    public KernelsCommand()
        : base("kernels", "Time the kernels with BenchmarkDotNet. Rows are named Factor, Derivative, Consensus and Partition.")
    {
        (_case, _only) = (Setting("--case", "The case.", CaseFolder.Pglib("9241_pegase")), OnlySetting());
        _short = Setting("--short", "Take three measurements of each kernel, in place of as many as precision needs.", false);
        _verbose = Setting("--verbose", "Show BenchmarkDotNet's own log.", false);
    }

    /// <summary>The network that the kernels work on. BenchmarkDotNet makes their instances, so it cannot be passed to them.</summary>
    public static Grid Grid { get; private set; } = null!;

    protected override bool Run()
    {
        var suites = Subset(_only, Suites, suite => suite.Name);
        Grid = Grid.Of(Cases.Load(Value(_case)));
        using var scratch = new ScratchFolder();
        var config = ManualConfig.CreateEmpty()
            .AddJob((Value(_short) ? Job.ShortRun : Job.Default).WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddLogger(Value(_verbose) ? ConsoleLogger.Default : NullLogger.Instance)
            .WithArtifactsPath(scratch.PathOf("artifacts"));

        Table.Note($"On {CaseFolder.ShortName(Value(_case))}:");
        var table = new Table("Kernel", "Setting", "Mean (µs)", "Deviation (µs)", "Allocated (kB)");
        bool complete = true;
        foreach (var summary in suites.Select(suite => BenchmarkRunner.Run(suite, config)))
        {
            complete &= !summary.Reports.IsEmpty && summary.Reports.All(report => report.ResultStatistics is not null);
            foreach (var report in summary.Reports)
            {
                var (kernel, nanoseconds) = (report.BenchmarkCase, report.ResultStatistics);
                table.Row(
                    kernel.Descriptor.WorkloadMethodDisplayInfo.Trim('\''), string.Join(", ", kernel.Parameters.Items.Select(parameter => $"{parameter.Name} = {parameter.Value}")),
                    nanoseconds?.Mean / 1e3, nanoseconds?.StandardDeviation / 1e3, report.GcStats.GetBytesAllocatedPerOperation(kernel) / 1e3);
            }
        }

        if (!complete)
        {
            Table.Note("A kernel failed; --verbose shows why.");
        }

        return complete;
    }
}
