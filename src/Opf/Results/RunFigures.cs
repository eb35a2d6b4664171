namespace TwoLevelAdmm.Opf;

/// <summary>The worst violation of each kind; zero where every limit holds.</summary>
public sealed record Violation
{
    internal Violation()
    {
    }

    /// <summary>The worst active or reactive mismatch at a bus.</summary>
    public double BalanceMw { get; internal init; }

    /// <summary>The worst excess over a voltage limit.</summary>
    public double VoltagePu { get; internal init; }

    /// <summary>The worst excess over a limit of a generator or DC link, active or reactive.</summary>
    public double GenerationMw { get; internal init; }

    /// <summary>The worst excess over a branch rating.</summary>
    public double FlowMva { get; internal init; }

    /// <summary>The worst excess over an angle limit.</summary>
    public double AngleDeg { get; internal init; }
}

/// <summary>The work that a solve did.</summary>
public sealed record IterationCounts
{
    internal IterationCounts()
    {
    }

    /// <summary>Outer ADMM steps.</summary>
    public int Outer { get; internal init; }

    /// <summary>Inner ADMM iterations, also called rounds.</summary>
    public int Inner { get; internal init; }

    /// <summary>Whole-network Newton steps: those of the boundary finish, or of the central method.</summary>
    public int Finish { get; internal init; }

    /// <summary>Regional solves repeated from a safer start because the warm solve failed or did not descend.</summary>
    public int RegionalRetries { get; internal init; }

    /// <summary>Regional solves that kept the previous point because the retry did no better.</summary>
    public int RegionalKept { get; internal init; }
}

/// <summary>The Euclidean norms of the three residuals of ε-stationarity (Sun and Sun, Definition 1).</summary>
public sealed record Stationarity
{
    internal Stationarity()
    {
    }

    /// <summary>d₁, the regions' dual residual.</summary>
    public double Regional { get; internal init; }

    /// <summary>d₂, the dual residual of the global copies.</summary>
    public double Global { get; internal init; }

    /// <summary>d₃, the disagreement Ax + Bx̄.</summary>
    public double Coupling { get; internal init; }
}

/// <summary>One ADMM round, or one whole-network Newton step.</summary>
public sealed record OpfIteration
{
    internal OpfIteration()
    {
    }

    /// <summary>Outer ADMM steps begun so far.</summary>
    public int Outer { get; internal init; }

    /// <summary>ADMM rounds so far.</summary>
    public int Inner { get; internal init; }

    /// <summary>The number of this Newton step; zero for an ADMM round.</summary>
    public int Finish { get; internal init; }

    /// <summary>The objective at this iterate.</summary>
    public double Objective { get; internal init; }

    /// <summary>The Euclidean norm of the regions' disagreement; for a Newton step, of the constraint violation.</summary>
    public double ResidualNorm { get; internal init; }

    /// <summary>The largest entry of the same.</summary>
    public double ResidualMax { get; internal init; }

    /// <summary>The worst bus mismatch; for a Newton step, the worst violation of any constraint, taken as power.</summary>
    public double MismatchMw { get; internal init; }

    /// <summary>The largest penalty β; for a Newton step, the barrier parameter.</summary>
    public double Penalty { get; internal init; }

    /// <summary>In a report from a pass over the contingencies, those verified so far. Such reports are not kept in the history.</summary>
    public int ContingenciesDone { get; internal init; }

    /// <summary>In such a report, those still to verify.</summary>
    public int ContingenciesLeft { get; internal init; }
}
