using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// The states of one study, counted from 0, and what ties them. Each state but the first has an earlier one as its
/// parent. Every host makes the same set from the network and the study.
/// </summary>
internal abstract class StateSet(Network network, Grid grid, OpfStudy study, OpfObjective objective)
{
    public Network Network => network;

    public Grid Grid => grid;

    public OpfStudy Study => study;

    public OpfObjective Objective => objective;

    public abstract int Count { get; }

    public abstract Tie[] Ties { get; }

    /// <summary>The price of imbalance per unit of power.</summary>
    public double ImbalancePrice => study.ImbalancePrice * grid.BaseMva;

    /// <summary>A state's parent, or −1.</summary>
    public abstract int ParentOf(int state);

    public abstract bool HasChildren(int state);

    /// <summary>How far a tie may be from its source in the parent, in per unit.</summary>
    public abstract double Reach(int state, Tie tie);

    /// <summary>The factor on a state's cost in the objective.</summary>
    public virtual double Weight(int state) => 1;

    /// <summary>The value at which a state's limits fix a source, if they do.</summary>
    public abstract double? FixedValue(int state, Tie source);

    /// <summary>A state's own model.</summary>
    /// <param name="state">The state.</param>
    /// <param name="soft">Whether it may have imbalance, whatever the study says.</param>
    public abstract AcModel ModelOf(int state, bool soft = false);

    /// <summary>The x̄ step for some states, parents first. Its vectors hold all ties of the first, then of the second, and so on.</summary>
    public LinkProjection ProjectionOf(int[] states)
    {
        var placeOf = states.Index().ToDictionary(state => state.Item, state => state.Index);
        var links = states.SelectMany(state => Ties.Select(tie => ParentOf(state) < 0 || tie.Source < 0
            ? (Parent: -1, Reach: 0)
            : (Parent: (placeOf[ParentOf(state)] * Ties.Length) + tie.Source, Reach: Reach(state, tie)))).ToArray();
        return new(Array.ConvertAll(links, link => link.Parent), Array.ConvertAll(links, link => link.Reach));
    }

    protected double? FixedOutput(double minMw, double maxMw) =>
        ScaledProblem.AreEqualLimits(minMw / grid.BaseMva, maxMw / grid.BaseMva) ? minMw / grid.BaseMva : null;
}
