namespace TwoLevelAdmm.Nlp;

/// <summary>What a <see cref="Command"/> asks for. Each names the members of the command that it uses.</summary>
internal enum Operation
{
    /// <summary>Read the limits, widened by Relaxation, choose the rows' scales, and report the largest objective gradient. Uses Start and Scatter.</summary>
    Begin,

    /// <summary>Scale the objective by ObjectiveScale, and move the variables inside their limits as Barrier requires.</summary>
    Place,

    /// <summary>Set the slacks and the rows' multipliers for Barrier, and measure the point.</summary>
    Prime,

    /// <summary>Factor the Newton system, with the two shifts, and go on as <see cref="Newton"/> while the factors are in the cache.</summary>
    Factor,

    /// <summary>Start to solve for the Newton step at Barrier.</summary>
    Newton,

    /// <summary>Start to solve for a second-order correction to the last trial, whose step length was Length.</summary>
    Correct,

    /// <summary>Start to solve for the rows' multipliers that best balance the gradient.</summary>
    Estimate,

    /// <summary>Start to solve for what the last solve left over.</summary>
    Refine,

    /// <summary>End a solve. Report what it leaves over, and survey the step at Barrier: its approach to the limits, its slope and its curvature.</summary>
    Substitute,

    /// <summary>Evaluate the point at a step of Length.</summary>
    Trial,

    /// <summary>Move to the last trial, step the limits' multipliers by DualLength, and measure the point.</summary>
    Accept,

    /// <summary>Take the estimated multipliers, and measure the point.</summary>
    AcceptEstimate,

    /// <summary>Minimise violation in place of the objective, with Elasticity; or stop doing so if that is zero.</summary>
    Restore,

    /// <summary>Change to ObjectiveScale, taking every multiplier along, and measure the point.</summary>
    Rescale,
}

internal static class Operations
{
    public static bool StartsSolve(this Operation operation) => operation is Operation.Newton or Operation.Correct or Operation.Estimate or Operation.Refine;

    /// <summary>Whether the answer gives the errors in the first-order conditions at the iterate.</summary>
    public static bool MeasuresPoint(this Operation operation) => operation is Operation.Prime or Operation.Accept or Operation.AcceptEstimate or Operation.Restore or Operation.Rescale;
}
