namespace TwoLevelAdmm.Nlp;

/// <summary>Settings of the interior-point solver.</summary>
public sealed record NlpOptions
{
    /// <summary>The largest scaled error in the first-order conditions that counts as optimal.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>The largest violation of an unscaled constraint that counts as feasible.</summary>
    public double FeasibilityTolerance { get; init; } = 1e-7;

    /// <summary>The most Newton steps to take.</summary>
    public int MaxIterations { get; init; } = 1000;

    /// <summary>The longest time to run; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The factorization to use.</summary>
    public LinearSolverKind LinearSolver { get; init; }
}
