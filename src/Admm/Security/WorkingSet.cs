using System.Numerics.Tensors;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>The contingencies that are optimised together with the base state, and the rules by which they come and go.</summary>
internal sealed class WorkingSet(ContingencySet set)
{
    /// <summary>A window's multiplier below this share of the price of imbalance is the solver's rounding.</summary>
    private static readonly double Negligible = 1e-6;

    /// <summary>Two contingencies whose multipliers point the same way, to this cosine, are probably cured by one move.</summary>
    private static readonly double Alike = 0.9;

    private readonly HashSet<int> _passedOver = [], _dropped = [];

    public SortedSet<int> States { get; } = [];

    /// <summary>Whether a state's windows hold the dispatch back.</summary>
    public bool Binds(double[] links) => Lanes.MaxAbs(links) > Negligible * set.ImbalancePrice;

    /// <summary>
    /// Takes in contingencies whose imbalance another dispatch would lessen, and tells whether there were any. One whose
    /// windows have no multipliers meets the whole problem's optimality conditions as it is, however large its imbalance.
    /// </summary>
    public bool Grow(Standing standing)
    {
        var wanting = Enumerable.Range(1, set.Count - 1)
            .Where(state => !States.Contains(state) && standing.Findings[state] is { Check.ImbalanceMw: > 0, Point: { } point } && Binds(point.Links))
            .OrderByDescending(state => standing.Findings[state]!.Check.ImbalanceMw)
            .ToList();
        List<double[]> taken = [];
        foreach (int state in wanting)
        {
            double[] links = standing.Findings[state]!.Point!.Links;
            if (!taken.Exists(other => TensorPrimitives.CosineSimilarity(links, other) > Alike) || !_passedOver.Add(state))
            {
                taken.Add(links);
                States.Add(state);
            }
        }

        return wanting.Count > 0;
    }

    /// <summary>Lets go of the states that did not bind, but of each only once, so that the set cannot cycle.</summary>
    public void Shrink(Standing standing) => States.RemoveWhere(state => !Binds(standing.Links[state]) && _dropped.Add(state));
}
