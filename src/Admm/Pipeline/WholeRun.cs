using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Solves a whole grid as one piece, keeping the analysis while the grid's structure stays the same.</summary>
internal sealed class WholeRun(AdmmSettings settings) : IGridRun
{
    /// <summary>From this many buses up, a Newton step is worked out in pieces, since another core saves more than cutting costs.</summary>
    private const int LargeGrid = 1000;

    private LocalSystem? _system;

    public AdmmSettings Settings => settings;

    /// <summary>Whether this run suits a grid. That depends on the grid alone, so the result does not depend on the threads.</summary>
    public bool Suits(Grid grid) => settings.IsCentral && (grid.Buses.Length < LargeGrid || settings.Options.LinearSolver != LinearSolverKind.Block);

    public OpfResult Solve(GridJob job)
    {
        var (options, (_, grid, earlier, progress, deadline)) = (settings.Options, job);
        var model = new AcModel(grid, Coordinates.Polar, settings.Part.Terms);
        var system = _system = _system?.TryRebind(model) == true ? _system : new(model, options.LinearSolver);
        var method = new InteriorPoint(system);
        var log = new RunLog(grid.BaseMva, progress);
        NlpResult? result = null;
        if (earlier is not null)
        {
            ModelPoint.Write(model, earlier, system.Point);
            result = method.Solve(WarmStart.Settings with { AdaptsScale = true, Deadline = deadline, Progress = log });
        }

        if (result is not { IsFinal: true })
        {
            StartProblem.Solve(model, system.Point);
            result = method.Solve(BoundaryFinish.Alone(job.Scatter) with { Deadline = deadline, Progress = log });
        }

        system.Publish();
        var (status, message) = Verdict.Of(result.Value.Status);
        return ModelPoint.Read(model, system.Point).Fill(new() { Status = status, Message = message, Iterations = log.Counts, History = log.History });
    }
}
