using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>What the process returns. Scripts depend on these numbers.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>The run was stopped or failed, or a result did not pass its check.</summary>
    NoSolution = 1,

    BadInput = 2,

    Infeasible = 3,
}

/// <summary>What a status means to the user.</summary>
internal static class Outcome
{
    public static ExitCode ToExitCode(this OpfStatus status) =>
        status.IsSolution() ? ExitCode.Success : status == OpfStatus.Infeasible ? ExitCode.Infeasible : ExitCode.NoSolution;
}
