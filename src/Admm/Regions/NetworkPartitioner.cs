using TwoLevelAdmm.Opf;
using TwoLevelAdmm.Partition;

namespace TwoLevelAdmm.Admm;

/// <summary>Assigns buses to regions.</summary>
internal static class NetworkPartitioner
{
    /// <summary>Regions may exceed the mean size by this share, which leaves room to keep stiff lines inside them.</summary>
    private const double Imbalance = 0.2;

    /// <summary>
    /// The number of regions for a number of buses. The boundary system is serial work that grows with the regions,
    /// and a square root keeps its share steady. An even number fills pairs of cores.
    /// </summary>
    public static int AutomaticCount(int buses) => buses < 100 ? Math.Min(2, buses) : Math.Max(4, 2 * (int)Math.Round(Math.Sqrt(buses) / 25));

    /// <summary>The best split that the partitioner finds, as a region from 0 for each of the grid's buses.</summary>
    public static int[] Split(Grid grid, int regions, bool weighted, int? maxSize) =>
        Partition(grid, regions, weighted, weighted ? new() { Imbalance = Imbalance, MaxPartWeight = maxSize } : new() { MaxPartWeight = maxSize });

    /// <summary>A region from 0 for each of the grid's buses, with no number left out.</summary>
    public static int[] Assign(Grid grid, RegionChoice choice, AdmmPreset preset = AdmmPreset.Tuned)
    {
        if (!choice.ByArea && choice.RegionOfBus is null)
        {
            // The paper's split is even and counts lines. The tuned one is on the critical path, so it takes one quick pass.
            bool tuned = preset == AdmmPreset.Tuned;
            return Partition(grid, choice.Number ?? AutomaticCount(grid.Buses.Length), weighted: tuned, tuned ? new() { Imbalance = Imbalance, Effort = 1 } : new());
        }

        int[] labels = Array.ConvertAll(grid.Buses, bus => choice.RegionOfBus is null ? bus.Data.Area
            : choice.RegionOfBus.TryGetValue(bus.Data.Id, out int label) ? label
            : throw new InputException(FormattableString.Invariant($"Bus {bus.Data.Id} is assigned to no region.")));
        int[] distinct = [.. labels.Distinct().Order()];
        return Array.ConvertAll(labels, label => Array.BinarySearch(distinct, label));
    }

    /// <summary>A weighted branch counts √|y|: cutting a stiff line slows ADMM most.</summary>
    private static int[] Partition(Grid grid, int regions, bool weighted, PartitionOptions options)
    {
        if (regions < 1 || regions > grid.Buses.Length)
        {
            throw new InputException(FormattableString.Invariant($"A network with {grid.Buses.Length} buses in service cannot be split into {regions} regions."));
        }

        Edge[] edges =
        [
            .. grid.Branches.Where(branch => branch.From != branch.To).Select(branch => new Edge(branch.From, branch.To, weighted ? Math.Sqrt(BranchFlows.Admittance(branch.Data)) : 1)),
            .. Device.TransfersOf(grid).Select(transfer => new Edge(transfer.From, transfer.To)),
        ];
        return Partitioner.Split(new Graph(grid.Buses.Length, edges), regions, options);
    }
}
