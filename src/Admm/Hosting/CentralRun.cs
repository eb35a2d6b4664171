using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Solves a whole grid with one interior-point method, keeping the analysis while the grid's structure stays the same.</summary>
internal sealed class CentralRun(OpfOptions options)
{
    private LocalSystem? _system;

    public (OpfResult Outline, GridResult Solution) Solve(Grid grid, EarlierResult? earlier, IProgress<OpfIteration>? progress, Deadline deadline)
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

        if (result is not ({ Converged: true } or { Status: NlpStatus.Cancelled or NlpStatus.TimeLimit }))
        {
            StartProblem.Solve(model, system.Point);
            result = method.Solve(new(new()) { Deadline = deadline, Progress = log });
        }

        system.Publish();
        var (status, message) = Verdict.Of(result.Value.Status);
        return (new() { Status = status, Message = message, Iterations = log.Counts, History = log.History }, ModelPoint.Read(model, system.Point));
    }
}
