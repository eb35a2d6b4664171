using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The base state, and after it a state for each contingency. Redispatch windows tie each of those to the base.</summary>
internal sealed class ContingencySet : StateSet
{
    private readonly Network _inEmergency;

    public ContingencySet(Network network, Grid grid, OpfStudy study, OpfObjective objective)
        : base(network, grid, study, objective)
    {
        Ties = [.. Tie.OfOutputs(grid, unit => study.RedispatchMw(unit.Data) < unit.Data.MaxMw - unit.Data.MinMw)];
        _inEmergency = network with { Branches = [.. network.Branches.Select(branch => branch.EmergencyRatingMva is { } rating ? branch with { RatingMva = rating } : branch)] };
    }

    public override int Count => 1 + Study.Contingencies.Count;

    public override Tie[] Ties { get; }

    public override int ParentOf(int state) => state == 0 ? -1 : 0;

    public override bool HasChildren(int state) => state == 0;

    public override double Reach(int state, Tie tie) => Study.RedispatchMw(Network.Generators[tie.Row - 1]) / Grid.BaseMva;

    public override double? FixedValue(int state, Tie source) => FixedOutput(Network.Generators[source.Row - 1].MinMw, Network.Generators[source.Row - 1].MaxMw);

    /// <summary>The largest share of its window by which a tie differs between two sets of values. NaN stands for a lost unit.</summary>
    public double Usage(double[] values, double[] dispatch) =>
        Enumerable.Range(0, Ties.Length).Select(tie => Math.Abs(values[tie] - dispatch[tie]) is > 0 and var move ? move / Reach(0, Ties[tie]) : 0).DefaultIfEmpty().Max();

    public Contingency ContingencyOf(int state) => Study.Contingencies[state - 1];

    public override AcModel ModelOf(int state, bool soft = false) => state == 0
        ? new(Grid, Coordinates.Polar, ModelTerms.Of(Objective, Study))
        : new(Grid.Of(new Outage(Grid, ContingencyOf(state)).Leaves(_inEmergency)), Coordinates.Polar, new(Objective) { FreeOutputs = true, ImbalancePrice = Study.ImbalancePrice });

    /// <summary>The whole network under the terms of a contingency, but with no imbalance.</summary>
    public AcModel IntactModel() => new(Grid.Of(_inEmergency), Coordinates.Polar, new(Objective) { FreeOutputs = true });
}
