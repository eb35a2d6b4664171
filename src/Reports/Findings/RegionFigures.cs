namespace TwoLevelAdmm.Reports;

/// <summary>A region's totals, and who it borders.</summary>
internal sealed class RegionFigures(int number)
{
    public int Number => number;

    public int Buses { get; private set; }

    public double LoadMw { get; private set; }

    public double GenerationMw { get; private set; }

    /// <summary>The number of tie-lines to each neighbouring region.</summary>
    public Dictionary<RegionFigures, int> Neighbours { get; } = [];

    public int TieLines => Neighbours.Values.Sum();

    /// <summary>Every region, by its number.</summary>
    public static SortedList<int, RegionFigures> Of(SolvedNetwork solved)
    {
        var regions = new SortedList<int, RegionFigures>();
        foreach (int number in solved.State.Buses.Select(bus => bus.Region).Distinct().Order())
        {
            regions.Add(number, new(number));
        }

        foreach (var (bus, state) in solved.Buses)
        {
            regions[state.Region].Buses++;
            regions[state.Region].LoadMw += bus.LoadMw;
        }

        foreach (var (_, output) in solved.Units)
        {
            regions[solved.BusAt(output.Bus).Region].GenerationMw += output.Mw;
        }

        foreach (var (from, to) in solved.Links)
        {
            var (near, far) = (regions[solved.Buses[from].Solved.Region], regions[solved.Buses[to].Solved.Region]);
            if (near != far)
            {
                near.Neighbours[far] = far.Neighbours[near] = near.Neighbours.GetValueOrDefault(far) + 1;
            }
        }

        return regions;
    }
}
