using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Solves a whole grid with one interior-point method, keeping the analysis while the grid's structure stays the same.
/// On a large grid each Newton step is worked out in pieces, as in the boundary finish, which lets it use several cores.
/// The pieces depend on the grid alone, so the result does not depend on the threads.
/// </summary>
internal sealed class CentralRun(OpfOptions options)
{
    /// <summary>Below this many buses, cutting the grid up costs more than another core saves.</summary>
    private const int LargeGrid = 1000;

    private readonly RegionalRun _pieces = new(new(new() { Objective = options.Objective, Threads = options.Threads }) { SkipAdmm = true });
    private LocalSystem? _system;

    public (OpfResult Outline, GridResult Solution) Solve(Grid grid, EarlierResult? earlier, IProgress<OpfIteration>? progress, Deadline deadline)
    {
        if (grid.Buses.Length < LargeGrid || options.LinearSolver != LinearSolverKind.Block)
        {
            return SolveWhole(grid, earlier, progress, deadline);
        }

        var (outline, solution) = _pieces.Solve(grid, earlier, progress, deadline);
        return (outline with { Regions = 1, TieLines = 0 }, solution with { Buses = Array.ConvertAll(solution.Buses, bus => bus with { Region = 1 }) });
    }

    private (OpfResult Outline, GridResult Solution) SolveWhole(Grid grid, EarlierResult? earlier, IProgress<OpfIteration>? progress, Deadline deadline)
    {
        var model = new AcModel(grid, Coordinates.Polar, options.Objective);
        var system = _system = _system?.TryRebind(model) == true ? _system : new(model, options.LinearSolver);
        var method = new InteriorPoint(system);
        var log = new RunLog(grid.BaseMva, progress);
        NlpResult? result = null;
        if (earlier is not null)
        {
            ModelPoint.Write(model, earlier, system.Point);
            result = method.Solve(WarmStart.Settings with { Deadline = deadline, Progress = log });
        }

        if (result is not { IsFinal: true })
        {
            StartProblem.Solve(model, system.Point);
            result = method.Solve(new(new()) { Deadline = deadline, Progress = log });
        }

        system.Publish();
        var (status, message) = Verdict.Of(result.Value.Status);
        return (new() { Status = status, Message = message, Iterations = log.Counts, History = log.History }, ModelPoint.Read(model, system.Point));
    }
}
