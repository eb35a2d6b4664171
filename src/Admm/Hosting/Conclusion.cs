using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The last stage of a solve, for whoever holds the whole network.</summary>
internal static class Conclusion
{
    /// <summary>Measures the result on the whole unscaled network, and withdraws a claim of optimality that the check does not bear out.</summary>
    public static OpfResult Of(Network network, Grid grid, OpfResult result, OpfOptions options, Deadline deadline)
    {
        result = result with { Objective = SolutionCheck.Objective(network, result), Violation = SolutionCheck.Measure(network, result) };
        return result.Status == OpfStatus.Optimal && !SolutionCheck.Passes(result.Violation, network.BaseMva)
            ? result with { Status = OpfStatus.Failed, Message = "The solver converged, but the whole-network check does not agree: look for extreme impedances." }
            : result;
    }
}
