using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>All that an agent knows of one region.</summary>
/// <param name="Split">The split that it came from.</param>
/// <param name="Case">The network's name.</param>
/// <param name="Grid">Its equipment and tie-lines.</param>
/// <param name="Positions">The place of each own bus in the whole network's list, by which a gathered result is ordered.</param>
internal sealed record RegionData(Guid Split, string Case, Grid Grid, int[] Positions)
{
    /// <summary>The region, counted from 0. Files and messages count from 1.</summary>
    public int Index => Grid.Buses[0].Region;

    public int[] Neighbours => Array.ConvertAll(Border.Of(Grid), border => border.Neighbour);

    /// <summary>How the names of the region's files begin.</summary>
    public string Stem => FormattableString.Invariant($"region-{Index + 1}");

    /// <summary>The region as a network of its own: ghosts come last, and rows count its own lists.</summary>
    public Network ToNetwork() => Device.Listed.Aggregate(
        new Network { Name = Case, BaseMva = Grid.BaseMva, PeriodHours = Grid.Hours, Buses = Array.ConvertAll(Grid.Buses, bus => bus.Data) },
        (network, kind) => kind.List(Grid, network));

    /// <summary>Regions as a sentence names them: "region 2", or "regions 1, 3".</summary>
    public static string Name(params IEnumerable<int> regions)
    {
        int[] numbers = [.. regions.Select(region => region + 1).Order()];
        return (numbers.Length == 1 ? "region " : "regions ") + string.Join(", ", numbers);
    }
}
