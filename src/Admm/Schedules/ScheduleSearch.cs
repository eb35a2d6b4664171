using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Solves all periods of a study together.</summary>
internal sealed class ScheduleSearch(PeriodSet set, StateSolver solver, int threads)
{
    private readonly int[] _states = [.. Enumerable.Range(0, set.Count)];

    /// <summary>Returns how the search ended, its periods, and what blocks a schedule that is infeasible.</summary>
    /// <param name="earlier">A result to start from: a schedule, which is moved on, or one state for all periods.</param>
    public (Verdict Verdict, PeriodResult[] Periods, IReadOnlyList<string> Causes) Run(OpfResult? earlier)
    {
        var proofs = ScheduleCauses.Proofs(set);
        var (verdict, points) = solver.Solve(_states, earlier is null ? null : Starts(earlier));
        var periods = Read(points, soft: false);
        if (verdict.Status is OpfStatus.Optimal || (proofs is [] && verdict.Status is OpfStatus.Consensus or OpfStatus.Stopped))
        {
            return (verdict, periods, ScheduleCauses.OfImbalance(set, periods));
        }

        if (proofs is not [] || set.Study.SoftBalance)
        {
            return (proofs is [] ? verdict : new(OpfStatus.Infeasible, "No schedule can meet every limit."), periods, proofs);
        }

        // With imbalance at a price there is a schedule, and its multipliers show where this one breaks.
        var (softVerdict, softPoints) = solver.Solve(_states, null, soft: true);
        var causes = softVerdict.Status.IsSolution() ? ScheduleCauses.OfImbalance(set, Read(softPoints, soft: true)) : [];
        return softVerdict.Status == OpfStatus.Optimal && causes is [] ? (softVerdict, Read(softPoints, soft: true), []) : (verdict, periods, causes);
    }

    /// <summary>A period starts from the earlier one with its label. Without labels that match, the schedule has moved on by one.</summary>
    private StatePoint[] Starts(OpfResult earlier)
    {
        var before = earlier.Periods;
        int moved = set.Study.Periods[0].Label is { } label && before.Select(period => period.Label).ToList().IndexOf(label) is >= 0 and var place ? place : 1;
        return Each(state => new StateProblem(set, state, set.ModelOf(state)).PointOf(EarlierResult.Of(before.Count == 0 ? earlier : before[Math.Min(state + moved, before.Count - 1)])));
    }

    private PeriodResult[] Read(StatePoint[] points, bool soft) =>
        Each(state => new StateProblem(set, state, set.ModelOf(state, soft)).Fill(new PeriodResult { Label = set.LabelOf(state) }, points[state]));

    private T[] Each<T>(Func<int, T> ofState) => WorkerPool.Map(threads, set.Count, ofState);
}
