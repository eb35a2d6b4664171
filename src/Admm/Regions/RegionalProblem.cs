using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Admm;

/// <summary>A region's subproblem. Its copies of the neighbours' variables get their owners' limits, which makes its feasible set compact.</summary>
internal sealed class RegionalProblem : Subproblem
{
    private readonly AcModel _model;

    /// <summary>For each bus, whether an AC branch of the region ends there.</summary>
    private readonly bool[] _isWired;

    public RegionalProblem(AcModel model, Coupling coupling, Consensus consensus)
        : base(model, model.Layout.HessianCount, coupling, consensus)
    {
        _model = model;
        _isWired = new bool[model.Grid.Buses.Length];
        foreach (var branch in model.Grid.Branches)
        {
            _isWired[branch.From] = _isWired[branch.To] = true;
        }
    }

    public override IReadOnlyList<PivotGroup> PivotGroups => BusGroups.Of(_model.Grid, _model.Injections);

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        var grid = _model.Grid;
        _model.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        for (int bus = grid.OwnBusCount; bus < grid.Buses.Length && _model.Coordinates == Coordinates.Polar; bus++)
        {
            (variableLower[Magnitude(bus)], variableUpper[Magnitude(bus)]) = (Math.Max(0, grid.Buses[bus].Data.MinVoltagePu), grid.Buses[bus].Data.MaxVoltagePu);

            // Nothing depends on the voltage at the far end of a DC line, so any fixed value will do.
            if (!_isWired[bus])
            {
                (variableLower[Angle(bus)], variableUpper[Angle(bus)], variableLower[Magnitude(bus)], variableUpper[Magnitude(bus)]) = (0, 0, 1, 1);
            }
        }

        foreach (var (row, value) in _model.Injections.CopiedRows)
        {
            constraintLower[row] = constraintUpper[row] = value;
        }

        foreach (var transfer in _model.Injections.Transfers)
        {
            int power = _model.Injections.VariableOf(transfer);
            (variableLower[power], variableUpper[power]) = (transfer.Mw.Least / grid.BaseMva, transfer.Mw.Most / grid.BaseMva);
        }
    }

    public override double Cost(ReadOnlySpan<double> x) => _model.Injections.Cost(x);

    public override void WriteSecondStart(PrimalDualPoint point) => StartProblem.Idle(_model, point);
}
