using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>A state for each period. Ramps and stored energy tie each to the one before.</summary>
internal sealed class PeriodSet : StateSet
{
    public PeriodSet(Network network, Grid grid, OpfStudy study, OpfObjective objective)
        : base(network, grid, study, objective)
    {
        // A ramp that spans every output the unit ever has ties nothing.
        double shortest = study.Periods.Min(period => period.Hours);
        var available = study.Periods.SelectMany(period => period.MaxMw).ToLookup(entry => entry.Key, entry => entry.Value);
        List<Tie> ties = [.. Tie.OfOutputs(grid, unit =>
            shortest * study.RampMwPerHour(unit.Data) < available[unit.Row].Append(unit.Data.MaxMw).Max() - available[unit.Row].Append(unit.Data.MinMw).Min())];
        foreach (var store in grid.Stores)
        {
            ties.AddRange(new(TieKind.EndEnergy, store.Row, -1), new(TieKind.StartEnergy, store.Row, ties.Count));
        }

        Ties = [.. ties];
    }

    public override int Count => Study.Periods.Count;

    public override Tie[] Ties { get; }

    public override int ParentOf(int state) => state - 1;

    public override bool HasChildren(int state) => state < Count - 1;

    public override double Reach(int state, Tie tie) =>
        tie.Kind == TieKind.Output ? Weight(state) * Study.RampMwPerHour(Network.Generators[tie.Row - 1]) / Grid.BaseMva : 0;

    public override double Weight(int state) => Study.Periods[state].Hours;

    public override double? FixedValue(int state, Tie source)
    {
        if (source.Kind == TieKind.EndEnergy)
        {
            return FixedOutput(0, Network.Storage[source.Row - 1].CapacityMwh);
        }

        var (minMw, maxMw) = OutputRange(state, source.Row);
        return FixedOutput(minMw, maxMw);
    }

    public (double MinMw, double MaxMw) OutputRange(int state, int row)
    {
        var unit = Study.Periods[state].Apply(Network.Generators[row - 1], row);
        return (unit.MinMw, unit.MaxMw);
    }

    public string LabelOf(int state) => Study.Periods[state].Label ?? FormattableString.Invariant($"{state + 1}");

    public Grid GridOf(int state) => Grid.Of(Study.Periods[state].Apply(Network));

    public override AcModel ModelOf(int state, bool soft = false) =>
        new(GridOf(state), Coordinates.Polar, ModelTerms.Of(Objective, Study with { SoftBalance = soft || Study.SoftBalance, KeepEnergy = Study.KeepEnergy && !HasChildren(state) }));
}
