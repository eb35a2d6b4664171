using BenchmarkDotNet.Attributes;
using TwoLevelAdmm.Partition;

namespace TwoLevelAdmm.Bench;

/// <summary>The partitioner with its default options, on the unweighted bus graph.</summary>
public class PartitionKernels
{
    private Graph _graph = null!;

    [Params(8, 70)]
    public int Regions { get; set; }

    [GlobalSetup]
    public void Setup() => _graph = new(KernelsCommand.Grid.Buses.Length, PartitionCommand.EdgesOf(KernelsCommand.Grid));

    [Benchmark]
    public int[] Partition() => Partitioner.Split(_graph, Regions);
}
