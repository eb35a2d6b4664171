using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>What a region tells of itself before a run: a count and some totals.</summary>
/// <param name="BaseMva">Its power base.</param>
/// <param name="TieLines">Its tie-lines, AC and DC.</param>
/// <param name="Islands">Its demand and capacity in each island that it has buses in.</param>
internal sealed record RegionSummary(double BaseMva, int TieLines, SortedDictionary<int, IslandTotals> Islands)
{
    public static RegionSummary Of(Grid grid, OpfObjective objective)
    {
        grid.RequireCosts(objective);
        return new(grid.BaseMva, Equipment.LinksOf(grid).Count(link => grid.IsTie(link.From, link.To)), Supply.Totals(grid));
    }

    public static RegionSummary Read(Message message)
    {
        var summary = new RegionSummary(message.Read(), message.ReadIndex(int.MaxValue), []);
        while (message.Unread > 0)
        {
            summary.Islands[message.ReadIndex(int.MaxValue)] = new(Demand: message.Read(), Least: message.Read(), Most: message.Read());
        }

        return summary;
    }

    public void Write(Message message)
    {
        message.Write(BaseMva, TieLines);
        foreach (var (island, totals) in Islands)
        {
            message.Write(island, totals.Demand, totals.Least, totals.Most);
        }
    }
}
