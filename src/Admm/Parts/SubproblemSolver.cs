using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>Solves one subproblem again and again. The benchmarks put Ipopt here.</summary>
internal interface ISubproblemSolver
{
    /// <summary>The start of a solve, and afterwards its result.</summary>
    PrimalDualPoint Point { get; }

    NlpResult Solve(in SolveSettings settings);
}

internal sealed class SubproblemSolver : ISubproblemSolver
{
    private readonly LocalSystem _system;
    private readonly InteriorPoint _method;

    public SubproblemSolver(NonlinearProblem problem, LinearSolverKind linearSolver)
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
