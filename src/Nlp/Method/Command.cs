namespace TwoLevelAdmm.Nlp;

/// <summary>
/// The vector work of the interior-point method. The method itself sees only the scalars in each report, so the
/// vectors may be held in one place or spread over many.
/// </summary>
internal interface INewtonSystem
{
    Report Run(in Command command);
}

internal enum Operation
{
    /// <summary>Read the limits, relaxed by Size, choose the rows' scales, and report the largest objective gradient. Uses Start.</summary>
    Begin,

    /// <summary>Scale the objective by Size, and move the variables inside their limits as Barrier requires.</summary>
    Place,

    /// <summary>Set the slacks and the rows' multipliers for Barrier, and measure the point.</summary>
    Prime,

    /// <summary>Factor the Newton system, with the two shifts, and go on as <see cref="Newton"/> while the factors are in the cache.</summary>
    Factor,

    /// <summary>Start to solve for the Newton step at Barrier.</summary>
    Newton,

    /// <summary>Start to solve for a second-order correction to the last trial, whose step length was Size.</summary>
    Correct,

    /// <summary>Start to solve for the rows' multipliers that best balance the gradient.</summary>
    Estimate,

    /// <summary>Start to solve for what the last solve left over.</summary>
    Refine,

    /// <summary>End a solve. Report what it leaves over, and survey the step at Barrier: its approach to the limits, its slope and its curvature.</summary>
    Substitute,

    /// <summary>Evaluate the point at step length Size.</summary>
    Trial,

    /// <summary>Move to the last trial, step the limits' multipliers by DualSize, and measure the point.</summary>
    Accept,

    /// <summary>Take the estimated multipliers, and measure the point.</summary>
    AcceptEstimate,

    /// <summary>Minimise violation in place of the objective, with elasticity Size; or stop doing so if Size is zero.</summary>
    Restore,
}

internal static class Operations
{
    public static bool StartsSolve(this Operation operation) => operation is Operation.Newton or Operation.Correct or Operation.Estimate or Operation.Refine;

    /// <summary>Whether the report's dual error is a norm of a residual that has entries in the shared slots.</summary>
    public static bool HasResidual(this Operation operation) =>
        operation is Operation.Prime or Operation.Substitute or Operation.Accept or Operation.AcceptEstimate or Operation.Restore;
}

internal enum StartKind
{
    /// <summary>Only the variables are known.</summary>
    Cold,

    /// <summary>Variables and multipliers are known, and are moved onto the central path for the first μ.</summary>
    Recentred,

    /// <summary>The same, from the optimum of a nearly equal problem, so that variables on which rows depend steeply hardly move.</summary>
    Resumed,
}

/// <summary>One request to an <see cref="INewtonSystem"/>. Each operation names the members that it uses.</summary>
internal readonly record struct Command(Operation Operation, double Barrier = 0, double Size = 0, double DualSize = 0)
{
    public StartKind Start { get; init; }

    /// <summary>δ_w, added to the Hessian.</summary>
    public double HessianShift { get; init; }

    /// <summary>δ_c, subtracted from the rows' diagonal.</summary>
    public double RowShift { get; init; }

    /// <summary>Whether to leave the Lagrangian's Hessian out, as Gauss–Newton does.</summary>
    public bool WithoutHessian { get; init; }

    public static Command Read(Message message) => new((Operation)message.ReadIndex((int)Operation.Restore + 1), message.Read(), message.Read(), message.Read())
    {
        Start = (StartKind)message.ReadIndex((int)StartKind.Resumed + 1),
        HessianShift = message.Read(),
        RowShift = message.Read(),
        WithoutHessian = message.ReadFlag(),
    };

    public void Write(Message message) => message.Write((int)Operation, Barrier, Size, DualSize, (int)Start, HessianShift, RowShift, WithoutHessian ? 1 : 0);
}
