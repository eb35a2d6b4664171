using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

internal enum TieKind
{
    /// <summary>A unit's active output, which must stay within reach of the parent state's.</summary>
    Output,

    /// <summary>A store's energy at the end of a period. It only ties the next period.</summary>
    EndEnergy,

    /// <summary>A store's energy at the start of a period, which is the parent's at its end.</summary>
    StartEnergy,
}

/// <summary>A value through which states are tied together. Every state has the same list of ties.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Row">The unit's or the store's row in the network, from 1.</param>
/// <param name="Source">The tie in the parent state that it must stay near, or −1.</param>
internal readonly record struct Tie(TieKind Kind, int Row, int Source)
{
    /// <summary>Whether a child state depends on it.</summary>
    public bool IsSource => Kind != TieKind.StartEnergy;

    /// <summary>
    /// The outputs of some units, with near ones side by side. Four outputs share a block of the Newton system, and
    /// eliminating a district then touches few blocks.
    /// </summary>
    public static IEnumerable<Tie> OfOutputs(Grid grid, Func<GridUnit, bool> isTied)
    {
        var graph = new BlockGraph(grid.Buses.Length);
        Array.ForEach(grid.Branches, branch => graph.Link(branch.From, branch.To));
        int[] place = graph.Analyse([]).Place;
        return grid.Units.Where(isTied).OrderBy(unit => place[unit.Bus]).Select((unit, index) => new Tie(TieKind.Output, unit.Row, index));
    }
}
