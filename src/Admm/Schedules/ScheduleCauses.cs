using TwoLevelAdmm.Opf;
using static System.FormattableString;

namespace TwoLevelAdmm.Admm;

/// <summary>Says in which periods a schedule breaks, and why.</summary>
internal static class ScheduleCauses
{
    /// <summary>The periods that are named. Each period's own result has all its causes.</summary>
    private const int MostPeriods = 5;

    /// <summary>The units whose available output falls faster than their ramp lets them follow. No price of imbalance helps those.</summary>
    public static List<string> Proofs(PeriodSet set)
    {
        List<string> proofs = [];
        foreach (var tie in set.Ties.Where(tie => tie.Kind == TieKind.Output))
        {
            var (least, most) = set.OutputRange(0, tie.Row);
            for (int state = 1; state < set.Count && least <= most; state++)
            {
                var ((minMw, maxMw), reachMw) = (set.OutputRange(state, tie.Row), set.Reach(state, tie) * set.Grid.BaseMva);
                var (low, high) = (least - reachMw, most + reachMw);
                if (Math.Max(low - maxMw, minMw - high) > SolutionCheck.TolerancePu * set.Grid.BaseMva)
                {
                    proofs.Add(Invariant($"In period {set.LabelOf(state)}, generator row {tie.Row} must give {minMw:0.##} to {maxMw:0.##} MW, but its ramp of {reachMw:0.##} MW keeps it between {low:0.##} and {high:0.##} MW."));
                }

                (least, most) = (Math.Max(low, minMw), Math.Min(high, maxMw));
            }
        }

        return proofs;
    }

    /// <summary>The causes of the periods with most imbalance, worst first.</summary>
    public static List<string> OfImbalance(PeriodSet set, PeriodResult[] periods)
    {
        int[] unbalanced = [.. Enumerable.Range(0, periods.Length).Where(state => periods[state].Causes.Count > 0)
            .OrderByDescending(state => periods[state].Buses.Sum(bus => Math.Abs(bus.ShortMw) + Math.Abs(bus.ShortMvar)))];
        List<string> causes = [.. unbalanced.Take(MostPeriods).SelectMany(state => periods[state].Causes.Concat(RampsOut(set, periods, state)).Select(cause => $"Period {periods[state].Label}: {cause}"))];
        if (unbalanced.Length > MostPeriods)
        {
            causes.Add(Invariant($"{unbalanced.Length - MostPeriods} more periods have imbalance."));
        }

        return causes;
    }

    /// <summary>A period's own causes have the ramps into it. Those into the next period may hold it back as well.</summary>
    private static IEnumerable<string> RampsOut(PeriodSet set, PeriodResult[] periods, int state) => (set.HasChildren(state) ? periods[state + 1].Generators : [])
        .Where(unit => unit.RampDownMultiplier + unit.RampUpMultiplier > set.Study.ImbalancePrice / 2)
        .Take(3)
        .Select(unit => Invariant($"Generator row {unit.Row} (bus {unit.Bus}) is held by its ramp {(unit.RampUpMultiplier > 0 ? "up" : "down")} into period {periods[state + 1].Label}."));
}
