using System.Numerics.Tensors;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// A region's subproblem in Algorithm 1: its own AC model, with ⟨y, g⟩ + ρ‖g − x̄ + z‖²/2 added to the cost. Its copies
/// of the neighbours' variables get their owners' limits, which makes its feasible set compact.
/// </summary>
internal sealed class RegionalProblem : NonlinearProblem
{
    private readonly AcModel _model;
    private readonly Coupling _coupling;
    private readonly Consensus _consensus;
    private readonly int _modelEntries;

    /// <summary>For each bus, whether an AC branch of the region ends there.</summary>
    private readonly bool[] _isWired;
    private readonly double[] _values;
    private readonly double[] _forces;

    public RegionalProblem(AcModel model, Coupling coupling, Consensus consensus)
    {
        (_model, _coupling, _consensus) = (model, coupling, consensus);
        _modelEntries = model.Layout.HessianCount;
        (_values, _forces) = (new double[coupling.Count], new double[coupling.Count]);
        _isWired = new bool[model.Grid.Buses.Length];
        foreach (var branch in model.Grid.Branches)
        {
            _isWired[branch.From] = _isWired[branch.To] = true;
        }
    }

    public override int VariableCount => _model.VariableCount;

    public override int ConstraintCount => _model.ConstraintCount;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => _model.JacobianPattern;

    public override IReadOnlyList<MatrixEntry> HessianPattern => (MatrixEntry[])[.. _model.Layout.Hessian(), .. _coupling.HessianPattern];

    public override IReadOnlyList<PivotGroup> PivotGroups => BusGroups.Of(_model.Grid);

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        var grid = _model.Grid;
        _model.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        for (int bus = grid.OwnBusCount; bus < grid.Buses.Length && _model.Coordinates == Coordinates.Polar; bus++)
        {
            (variableLower[(2 * bus) + 1], variableUpper[(2 * bus) + 1]) = (Math.Max(0, grid.Buses[bus].Data.MinVoltagePu), grid.Buses[bus].Data.MaxVoltagePu);

            // Nothing depends on the voltage at the far end of a DC line, so any fixed value will do.
            if (!_isWired[bus])
            {
                (variableLower[2 * bus], variableUpper[2 * bus], variableLower[(2 * bus) + 1], variableUpper[(2 * bus) + 1]) = (0, 0, 1, 1);
            }
        }

        for (int k = 0; k < grid.DcLines.Length; k++)
        {
            int power = _model.Injections.DcPower(k);
            (variableLower[power], variableUpper[power]) = (grid.DcLines[k].Data.MinMw / grid.BaseMva, grid.DcLines[k].Data.MaxMw / grid.BaseMva);
        }
    }

    /// <summary>The objective alone.</summary>
    public double Objective(ReadOnlySpan<double> x)
    {
        _coupling.Evaluate(x, _values);
        return _model.Injections.Cost(x) + _consensus.Penalty(_values);
    }

    /// <summary>The objective's slopes in g at x. The span is reused.</summary>
    public Span<double> Forces(ReadOnlySpan<double> x)
    {
        _coupling.Evaluate(x, _values);
        _consensus.Forces(_values, _forces);
        return _forces;
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        double cost = _model.Evaluate(x, constraints);
        _coupling.Evaluate(x, _values);
        return cost + _consensus.Penalty(_values);
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        _model.Differentiate(x, gradient, jacobian);
        _coupling.AddGradient(x, Forces(x), gradient);
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        _model.Hessian(x, objectiveFactor, multipliers, hessian);
        TensorPrimitives.Multiply(Forces(x), objectiveFactor, _forces);
        TensorPrimitives.Multiply(_consensus.Rho, objectiveFactor, _values);
        _coupling.Hessian(x, _forces, _values, hessian[_modelEntries..]);
    }
}
