using TwoLevelAdmm.Partition;

namespace TwoLevelAdmm.Bench;

/// <summary>One run of the study. It takes one thread, and is measured and capped in processor time, so other work on the machine matters little.</summary>
internal sealed record StudyRun(StudyNetwork Network, int Regions, Variant Variant, int MaxRounds = 1000)
{
    public string Name => Regions == 1 ? $"{Network.Name}-{Variant.Name}" : $"{Network.Name}-{Regions}-{Variant.Name}";

    public PublishedRun? Published => Network.Splits.FirstOrDefault(split => split.Regions == Regions)?.Runs.GetValueOrDefault(Variant.Name);

    /// <summary>Runs to the end, or to the first round after the cap. A run that ends in Newton steps is short, and has no cap.</summary>
    public RunRecord Execute(Network network, double capSeconds)
    {
        network = Variant.ChangeBranch is { } change ? network with { Branches = [.. network.Branches.Select(change)] } : network;
        var options = Variant.Options with
        {
            Regions = Variant.IsPaper ? RegionsLikeMetis(network) : RegionChoice.Count(Regions),
            Tolerance = Variant.IsPaper ? Network.Tolerance : null,
            MaxRounds = MaxRounds,
            Threads = 1,
        };
        var solver = new OpfSolver(new RegionalRun(new(options)) { Intercept = ChangeBuses });
        using var cap = new ProcessorCap(options is { Finish: true, Preset: AdmmPreset.Tuned } ? double.PositiveInfinity : capSeconds);
        var result = solver.Next(network, cap, cap.Token);
        return RunRecord.Of(result, cap.Seconds, cap.Token.IsCancellationRequested ? capSeconds : null);
    }

    /// <summary>The paper splits the unweighted bus graph into even parts.</summary>
    private RegionChoice RegionsLikeMetis(Network network)
    {
        var grid = Grid.Of(network);
        int[] parts = Partitioner.Split(new Graph(grid.Buses.Length, PartitionCommand.EdgesOf(grid)), Regions, new() { Seed = Variant.Seed });
        return RegionChoice.Assigned(grid.Buses.Zip(parts).ToDictionary(pair => pair.First.Data.Id, pair => pair.Second));
    }

    private IPartNetwork ChangeBuses(IPartNetwork network, Region[] regions)
    {
        if (Variant.ChangeBus is { } change)
        {
            Array.ForEach(regions, region => region.Grid = region.Grid with { Buses = [.. region.Grid.Buses.Select((bus, index) => change(bus, region.Grid.Owns(index)))] });
        }

        return network;
    }

    private sealed class ProcessorCap(double capSeconds) : IProgress<OpfIteration>, IDisposable
    {
        private readonly CancellationTokenSource _source = new();
        private readonly TimeSpan _start = Environment.CpuUsage.TotalTime;

        public CancellationToken Token => _source.Token;

        public double Seconds => (Environment.CpuUsage.TotalTime - _start).TotalSeconds;

        public void Report(OpfIteration value)
        {
            if (Seconds >= capSeconds)
            {
                _source.Cancel();
            }
        }

        public void Dispose() => _source.Dispose();
    }
}
