namespace TwoLevelAdmm.Nlp;

/// <summary>How a solve ended.</summary>
public enum NlpStatus
{
    /// <summary>The first-order conditions hold to the tolerance, at a feasible point.</summary>
    Optimal,

    /// <summary>The point is feasible and within 100 times the tolerance, and further steps did not bring it closer.</summary>
    NearlyOptimal,

    /// <summary>The point locally minimises the constraints' violation, which is not zero.</summary>
    Infeasible,

    /// <summary>The variables or the objective passed 1e20 in size.</summary>
    Unbounded,

    /// <summary>The limit on iterations was reached.</summary>
    IterationLimit,

    /// <summary>The time limit was reached.</summary>
    TimeLimit,

    /// <summary>The caller cancelled.</summary>
    Cancelled,

    /// <summary>A function or derivative is not finite at the start, or a derivative is not finite where its function is.</summary>
    InvalidNumber,

    /// <summary>No acceptable step could be found.</summary>
    Failed,
}

/// <summary>The outcome of a solve. The point itself is on the <see cref="NlpSolver"/>.</summary>
public readonly record struct NlpResult
{
    internal NlpResult(NlpStatus status, double objective, int iterations, double violation, double dualError) =>
        (Status, Objective, Iterations, Violation, DualError) = (status, objective, iterations, violation, dualError);

    /// <summary>How the solve ended.</summary>
    public NlpStatus Status { get; }

    /// <summary>f at the last iterate.</summary>
    public double Objective { get; }

    /// <summary>The Newton steps taken.</summary>
    public int Iterations { get; }

    /// <summary>A bound on the largest violation of a constraint, in its own units.</summary>
    public double Violation { get; }

    /// <summary>The largest entry of the Lagrangian's gradient.</summary>
    public double DualError { get; }

    /// <summary>σ at the end, if the solver tells it.</summary>
    internal double? ObjectiveScale { get; init; }

    /// <summary>Whether the last step was taken whole, with no limit in its way.</summary>
    internal bool TookFullStep { get; init; }

    internal bool Converged => Status is NlpStatus.Optimal or NlpStatus.NearlyOptimal;

    /// <summary>Whether another start is out of the question: this one converged, or was cut short from outside.</summary>
    internal bool IsFinal => Converged || Status is NlpStatus.Cancelled or NlpStatus.TimeLimit;
}

/// <summary>The state after one Newton step.</summary>
public readonly record struct NlpProgress
{
    internal NlpProgress(int iteration, double objective, double violation, double dualError, double barrier) =>
        (Iteration, Objective, Violation, DualError, Barrier) = (iteration, objective, violation, dualError, barrier);

    /// <summary>The step's number, from 1.</summary>
    public int Iteration { get; }

    /// <inheritdoc cref="NlpResult.Objective"/>
    public double Objective { get; }

    /// <inheritdoc cref="NlpResult.Violation"/>
    public double Violation { get; }

    /// <inheritdoc cref="NlpResult.DualError"/>
    public double DualError { get; }

    /// <summary>The barrier parameter μ.</summary>
    public double Barrier { get; }

    internal double ViolationNorm { get; init; }
}
