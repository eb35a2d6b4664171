namespace TwoLevelAdmm.Nlp;

/// <summary>
/// A primal-dual interior-point solver for one <see cref="NonlinearProblem"/>. It analyses the problem's sparsity once
/// and keeps its last iterate, so that a changed problem can be solved again cheaply. One thread may use it at a time.
/// </summary>
public sealed class NlpSolver
{
    private readonly NlpOptions _options;
    private readonly LocalSystem _system;
    private readonly InteriorPoint _method;
    private bool _hasPoint;

    /// <summary>Reads the problem's sizes and patterns.</summary>
    public NlpSolver(NonlinearProblem problem, NlpOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        _options = options ?? new();
        if (!(_options.Tolerance > 0 && _options.FeasibilityTolerance > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "Tolerances must be positive.");
        }

        _system = new(problem, _options.LinearSolver);
        _method = new(_system);
    }

    /// <summary>x at the last iterate, however the solve ended. The next solve overwrites it.</summary>
    public ReadOnlySpan<double> Variables => _system.Point.Variables;

    /// <summary>y in ∇f + Jᵀy + z = 0: positive where a constraint's upper limit binds, negative for its lower one.</summary>
    public ReadOnlySpan<double> ConstraintMultipliers => _system.Point.ConstraintMultipliers;

    /// <summary>z in ∇f + Jᵀy + z = 0: positive where a variable's upper limit binds, negative for its lower one.</summary>
    public ReadOnlySpan<double> VariableMultipliers => _system.Point.VariableMultipliers;

    /// <summary>Solves from a guess at the variables, which need not be feasible.</summary>
    public NlpResult Solve(ReadOnlySpan<double> start, IProgress<NlpProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        if (start.Length != Variables.Length || double.IsNaN(Lanes.MaxAbs(start)))
        {
            throw new ArgumentException($"The start must hold {Variables.Length} finite values.", nameof(start));
        }

        start.CopyTo(_system.Point.Variables);
        return Run(StartKind.Cold, progress, cancellationToken);
    }

    /// <summary>
    /// Solves again from the last solve's variables and multipliers, after the problem's functions or limits have
    /// changed a little. With the block solver it allocates nothing, unless a limit became or ceased to be absent or fixed.
    /// </summary>
    public NlpResult Resolve(IProgress<NlpProgress>? progress = null, CancellationToken cancellationToken = default) =>
        _hasPoint ? Run(StartKind.Resumed, progress, cancellationToken) : throw new InvalidOperationException("There is no earlier solve to start from.");

    private NlpResult Run(StartKind start, IProgress<NlpProgress>? progress, CancellationToken cancellationToken)
    {
        var result = _method.Solve(new(_options, start)
        {
            ObjectiveScale = start == StartKind.Cold ? null : _method.ObjectiveScale,
            EstimateMultipliers = start == StartKind.Cold,
            Progress = progress,
            Deadline = new(_options.TimeLimit, cancellationToken),
        });
        _system.Publish();
        _hasPoint = true;
        return result;
    }
}
