using BenchmarkDotNet.Attributes;

namespace TwoLevelAdmm.Bench;

/// <summary>The AC model's three evaluations. As in a solve, the first meets a new point and the others reuse its sines and cosines.</summary>
public class DerivativeKernels
{
    private AcModel _model = null!;
    private double[] _x = [], _constraints = [], _multipliers = [], _gradient = [], _jacobian = [], _hessian = [];
    private double _nudge = 1e-6;

    [GlobalSetup]
    public void Setup()
    {
        _model = new(KernelsCommand.Grid, Coordinates.Polar, OpfObjective.Cost);
        var point = new PrimalDualPoint(_model.VariableCount, _model.ConstraintCount);
        StartProblem.Solve(_model, point);
        (_x, _multipliers, _constraints) = (point.Variables, point.ConstraintMultipliers, new double[_model.ConstraintCount]);
        (_gradient, _jacobian, _hessian) = (new double[_x.Length], new double[_model.JacobianPattern.Count], new double[_model.HessianPattern.Count]);
        Array.Fill(_multipliers, 1);
    }

    [Benchmark(Description = "Cost and constraints")]
    public double Evaluate()
    {
        _x[0] += _nudge = -_nudge;
        return _model.Evaluate(_x, _constraints);
    }

    [Benchmark(Description = "Gradient and Jacobian")]
    public void Differentiate()
    {
        Array.Clear(_gradient);
        Array.Clear(_jacobian);
        _model.Differentiate(_x, _gradient, _jacobian);
    }

    [Benchmark]
    public void Hessian()
    {
        Array.Clear(_hessian);
        _model.Hessian(_x, 1, _multipliers, _hessian);
    }
}
