namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Minimise f(x) subject to limits on x and on c(x), with f and c twice differentiable. Equal limits make an equality
/// or a fixed variable; an infinite limit is none. An evaluation may return NaN or infinity where a function is not
/// defined, and the solver then shortens its step.
/// </summary>
public abstract class NonlinearProblem
{
    /// <summary>The length of x.</summary>
    public abstract int VariableCount { get; }

    /// <summary>The length of c.</summary>
    public abstract int ConstraintCount { get; }

    /// <summary>The entries of ∂c/∂x, a row for each constraint. Repeated entries add. Read once for each solver.</summary>
    public abstract IReadOnlyList<MatrixEntry> JacobianPattern { get; }

    /// <summary>
    /// The entries of the Hessian of the Lagrangian, from one triangle: (i, j) stands for (j, i) too. Repeated entries
    /// add. Read once for each solver.
    /// </summary>
    public abstract IReadOnlyList<MatrixEntry> HessianPattern { get; }

    /// <summary>Unknowns to pivot together. The solver groups by itself whatever is left out.</summary>
    public virtual IReadOnlyList<PivotGroup> PivotGroups => [];

    /// <summary>Sets the limits, which arrive infinite. Read at the start of every solve.</summary>
    public abstract void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper);

    /// <summary>Writes c(x) and returns f(x).</summary>
    public abstract double Evaluate(ReadOnlySpan<double> x, Span<double> constraints);

    /// <summary>Writes ∇f(x), and ∂c/∂x in the order of <see cref="JacobianPattern"/>. Both arrive zeroed.</summary>
    public abstract void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian);

    /// <summary>Writes σ∇²f(x) + Σ yᵢ∇²cᵢ(x) in the order of <see cref="HessianPattern"/>. It arrives zeroed.</summary>
    /// <param name="x">The point.</param>
    /// <param name="objectiveFactor">σ.</param>
    /// <param name="multipliers">y.</param>
    /// <param name="hessian">The values.</param>
    public abstract void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian);
}

/// <summary>A position in a sparse matrix, counted from 0.</summary>
/// <param name="Row">The row.</param>
/// <param name="Column">The column.</param>
public readonly record struct MatrixEntry(int Row, int Column);
