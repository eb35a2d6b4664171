using BenchmarkDotNet.Attributes;

namespace TwoLevelAdmm.Bench;

/// <summary>The Newton system of the whole network, some way into a solve.</summary>
public class FactorKernels
{
    private const int StepsBefore = 10;

    private KktSystem _kkt = null!;

    [Params(LinearSolverKind.Block, LinearSolverKind.CSparse)]
    public LinearSolverKind Solver { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var model = new AcModel(KernelsCommand.Grid, Coordinates.Polar, OpfObjective.Cost);
        var system = new LocalSystem(model, Solver);
        StartProblem.Solve(model, system.Point);
        new InteriorPoint(system).Solve(new(new() { MaxIterations = StepsBefore }));
        _kkt = system.Kkt;
        Factor();
    }

    [Benchmark(Description = "Assemble and factor")]
    public void Factor()
    {
        // A factorization stops at a singular pivot, which would flatter its time.
        if (_kkt.Factor().Singular)
        {
            throw new InvalidOperationException("The matrix is singular.");
        }
    }

    [Benchmark(Description = "Solve, with its residual")]
    public void Solve()
    {
        Array.Fill(_kkt.Residual, 1);
        Array.Clear(_kkt.Solution);
        _kkt.Forward();
        _kkt.Backward();
    }
}
