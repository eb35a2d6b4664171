using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>Solves one regional subproblem again and again. The benchmarks put Ipopt here.</summary>
internal interface IRegionalSolver
{
    /// <summary>The start of a solve, and afterwards its result.</summary>
    PrimalDualPoint Point { get; }

    NlpResult Solve(in SolveSettings settings);
}

internal sealed class RegionalSolver : IRegionalSolver
{
    private readonly LocalSystem _system;
    private readonly InteriorPoint _method;

    public RegionalSolver(NonlinearProblem problem, LinearSolverKind linearSolver)
    {
        _system = new(problem, linearSolver);
        _method = new(_system);
    }

    public PrimalDualPoint Point => _system.Point;

    public NlpResult Solve(in SolveSettings settings)
    {
        var result = _method.Solve(settings);
        _system.Publish();
        return result;
    }
}
