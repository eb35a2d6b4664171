using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>One base dispatch, and what is known of each contingency at it.</summary>
internal sealed class Standing
{
    private readonly ContingencySet _set;

    public Standing(ContingencySet set, StatePoint basePoint)
    {
        (_set, Base, Findings, WasTried) = (set, basePoint, new OutageFinding?[set.Count], new bool[set.Count]);
        var problem = new StateProblem(set, 0, set.ModelOf(0));
        (BaseState, Dispatch) = (problem.Read(basePoint), problem.TieValues(basePoint.Variables));
        BaseObjective = problem.Model.Injections.Cost(basePoint.Variables);
    }

    public StatePoint Base { get; }

    public GridResult BaseState { get; }

    /// <summary>The base state's value of each tie.</summary>
    public double[] Dispatch { get; }

    public double BaseObjective { get; }

    /// <summary>By state; null where none has been found.</summary>
    public OutageFinding?[] Findings { get; }

    public bool[] WasTried { get; }

    /// <summary>The windows' multipliers of the contingencies that were optimised together with this dispatch.</summary>
    public SortedDictionary<int, double[]> Links { get; } = [];

    /// <summary>The objective, counting the contingencies found so far.</summary>
    public double Objective => BaseObjective + (_set.Study.ImbalancePrice * Findings.Sum(finding => finding?.Check.ImbalanceMw ?? 0));

    /// <summary>Takes over the states without imbalance that were found at another dispatch, and are still within the windows here.</summary>
    public void Inherit(Standing other)
    {
        double shift = _set.Usage(other.Dispatch, Dispatch);
        for (int state = 1; state < _set.Count; state++)
        {
            if (other.Findings[state] is { Check.ImbalanceMw: 0 } finding && finding.Usage + shift < 1)
            {
                (Findings[state], WasTried[state]) = (finding with { Usage = finding.Usage + shift }, true);
            }
        }
    }

    /// <summary>The objective, were each contingency that has not been tried here as it is at another dispatch.</summary>
    public double ObjectiveBeside(Standing other) =>
        Objective + (_set.Study.ImbalancePrice * Untried(Enumerable.Range(1, _set.Count - 1)).Sum(state => other.Findings[state]?.Check.ImbalanceMw ?? 0));

    /// <summary>The base state's voltages and outputs, as a start for a contingency's state.</summary>
    public StatePoint StartFor(int state) => new StateProblem(_set, state, _set.ModelOf(state)).PointOf(EarlierResult.Of(BaseState));

    public int[] Untried(IEnumerable<int> states) => [.. states.Where(state => !WasTried[state])];
}
