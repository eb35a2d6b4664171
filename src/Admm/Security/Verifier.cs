using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Finds contingencies' states around one dispatch, on the full AC equations. A few Newton steps from a point well
/// inside all limits serve most. Where they do not, the state of least imbalance is solved for. Either way the
/// independent check has the last word. A finding does not depend on those before it. One thread may use it at a time.
/// </summary>
internal sealed class Verifier
{
    /// <summary>With no cost, any μ has the same central point.</summary>
    private const double Barrier = 1;

    private static readonly SolveSettings Centring = new(new() { Tolerance = 1e-2, MaxIterations = 60 }) { InitialBarrier = Barrier, FinalBarrier = Barrier };

    private static readonly SolveSettings Quick = new(new() { FeasibilityTolerance = 2e-7, MaxIterations = 12 }, StartKind.Recentred)
    {
        InitialBarrier = Barrier,
        FinalBarrier = Barrier,
        ObjectiveScale = 1,
        StopsWhenFeasible = true,
    };

    private static readonly SolveSettings OneStep = Quick with { Options = Quick.Options with { MaxIterations = 1 } };

    private readonly ContingencySet _set;
    private readonly StudyCheck _check;
    private readonly StateResult _baseState;
    private readonly double[] _dispatch;
    private readonly SwitchedProblem _switched;
    private readonly SubproblemSolver _quick;
    private readonly EarlierResult _start;

    /// <summary>Null if the intact network has no room inside its limits, as when the base state has imbalance.</summary>
    private readonly PrimalDualPoint? _centre;

    public Verifier(ContingencySet set, StudyCheck check, StatePoint basePoint)
    {
        var baseProblem = new StateProblem(set, 0, set.ModelOf(0));
        (_set, _check, BasePoint) = (set, check, basePoint);
        (_baseState, _dispatch) = (baseProblem.Read(basePoint), baseProblem.TieValues(basePoint.Variables));
        _switched = new(set, set.IntactModel(), _dispatch);
        _quick = new(_switched, LinearSolverKind.Block);
        _start = EarlierResult.Of(_baseState);
        _switched.PointOf(_start).CopyTo(_quick.Point);
        if (_quick.Solve(Centring).Converged)
        {
            _quick.Point.CopyTo(_centre = new(_switched.VariableCount, _switched.ConstraintCount));
            _start = EarlierResult.Of(Unpriced());
        }
    }

    public StatePoint BasePoint { get; }

    /// <summary>Returns null if no state was found.</summary>
    public OutageFinding? Verify(int state, bool keepPoint, Deadline deadline) => Quickly(state, keepPoint) ?? Priced(state, keepPoint, deadline);

    /// <summary>Whether the first step of the quick search meets no limit. That only orders the work, and proves nothing.</summary>
    public bool LooksEasy(int state) => Search(state, OneStep) is { Converged: true } or { TookFullStep: true };

    private NlpResult? Search(int state, in SolveSettings settings)
    {
        if (_centre is null || !_switched.TryImitate(new(_set.Grid, _set.ContingencyOf(state))))
        {
            return null;
        }

        _centre.CopyTo(_quick.Point);
        var quick = _quick.Solve(settings);
        return quick;
    }

    private OutageFinding? Quickly(int state, bool keepPoint)
    {
        if (Search(state, Quick) is not { Converged: true })
        {
            return null;
        }

        var found = Unpriced();
        return Checked(state, found) is { ImbalanceMw: 0 } check
            ? new(
                check, keepPoint ? new StateProblem(_set, state, _set.ModelOf(state)).PointOf(EarlierResult.Of(found)) : null, WasHard: false,
                _set.Usage(_switched.OutputsLeft(_quick.Point.Variables), _dispatch))
            : null;
    }

    private OutageFinding? Priced(int state, bool keepPoint, Deadline deadline)
    {
        var problem = new WindowedProblem(_set, state, _set.ModelOf(state), _dispatch);
        var solver = new SubproblemSolver(problem, LinearSolverKind.Block);
        var settings = new SolveSettings(new() { MaxIterations = 300 }) { AdaptsScale = true, Deadline = deadline };
        problem.PointOf(_start).CopyTo(solver.Point);
        var result = solver.Solve(settings);
        if (!result.IsFinal)
        {
            StartProblem.Solve(problem.Model, solver.Point);
            result = solver.Solve(settings);
        }

        var point = problem.Take(solver.Point);
        return result.Converged && Checked(state, problem.Read(point)) is { } check ? new(check, keepPoint || check.ImbalanceMw > 0 ? point : null, WasHard: true) : null;
    }

    private ContingencyFinding? Checked(int state, StateResult found) =>
        _check.After(_set.ContingencyOf(state), _baseState, found) is var check && SolutionCheck.Passes(check.Violation, _set.Grid.BaseMva) ? check : null;

    /// <summary>The quick solver's point. Its multipliers are the barrier's, and are no prices.</summary>
    private GridResult Unpriced()
    {
        Array.Clear(_quick.Point.VariableMultipliers);
        Array.Clear(_quick.Point.ConstraintMultipliers);
        return ModelPoint.Read(_switched.Model, _quick.Point);
    }
}
