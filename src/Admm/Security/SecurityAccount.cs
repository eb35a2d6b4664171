using System.Numerics.Tensors;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Turns a dispatch and its findings into the result that an operator reads.</summary>
internal static class SecurityAccount
{
    /// <param name="set">The study's states.</param>
    /// <param name="working">Tells which contingencies bind.</param>
    /// <param name="plain">The optimum without contingencies.</param>
    /// <param name="standing">The dispatch to report.</param>
    /// <param name="allStates">Whether to list every state's equipment.</param>
    public static ContingencyResult[] Of(ContingencySet set, WorkingSet working, Standing plain, Standing standing, bool allStates)
    {
        // The base state's marginal cost is the sum of the windows' multipliers. So each contingency's multipliers,
        // times the move from the plain optimum, measure its part in the cost of that move.
        double[] move = [.. standing.Dispatch.Zip(plain.Dispatch, (now, before) => now - before)];
        var parts = standing.Links.Where(state => working.Binds(state.Value)).ToDictionary(state => state.Key, state => Math.Max(0, TensorPrimitives.Dot(state.Value, move)));
        double perPart = parts.Values.Sum() is > 0 and var sum ? (standing.BaseObjective - plain.BaseObjective) / sum : 0;
        return [.. Enumerable.Range(1, set.Count - 1).Select(state =>
        {
            var finding = standing.Findings[state];
            var result = new ContingencyResult
            {
                Name = set.ContingencyOf(state).Name,
                Verified = finding is not null,
                Binding = parts.ContainsKey(state),
                SecurityCost = perPart * parts.GetValueOrDefault(state),
                ImbalanceMw = finding?.Check.ImbalanceMw ?? 0,
                LostLoadMw = finding?.Check.LostLoadMw ?? new Outage(set.Grid, set.ContingencyOf(state)).Buses.Sum(bus => set.Grid.Buses[bus].Data.LoadMw),
            };
            return finding?.Point is { } point && (allStates || result.Binding || result.ImbalanceMw > 0) ? new StateProblem(set, state, set.ModelOf(state)).Fill(result, point) : result;
        })];
    }

    /// <summary>One more MW of load is there in every state, so a bus's price is the sum of its prices in all of them.</summary>
    public static BusResult[] WithWholePrices(IReadOnlyList<BusResult> buses, ContingencyResult[] contingencies)
    {
        var prices = buses.ToDictionary(bus => bus.Id, bus => (Active: bus.Price, Reactive: bus.ReactivePrice));
        foreach (var bus in contingencies.Where(state => state.Binding || state.ImbalanceMw > 0).SelectMany(state => state.Buses))
        {
            prices[bus.Id] = (prices[bus.Id].Active + bus.Price, prices[bus.Id].Reactive + bus.ReactivePrice);
        }

        return [.. buses.Select(bus => bus with { Price = prices[bus.Id].Active, ReactivePrice = prices[bus.Id].Reactive })];
    }
}
