using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>How an algorithm says that it ended. The whole-network check has the last word.</summary>
internal sealed record Verdict(OpfStatus Status, string? Message = null)
{
    public static Verdict Of(NlpStatus status) => status switch
    {
        NlpStatus.Optimal or NlpStatus.NearlyOptimal => new(OpfStatus.Optimal),
        NlpStatus.Infeasible => new(OpfStatus.Infeasible, "The solver converged to a point of least violation, and no dispatch near it meets every limit."),
        NlpStatus.Cancelled => new(OpfStatus.Stopped, "The run was cancelled."),
        NlpStatus.TimeLimit => new(OpfStatus.Stopped, "The time limit was reached."),
        NlpStatus.IterationLimit => new(OpfStatus.Stopped, "The limit on Newton steps was reached."),
        NlpStatus.Unbounded => new(OpfStatus.Failed, "The cost falls without end: look for units that have no limits."),
        NlpStatus.InvalidNumber => new(OpfStatus.Failed, "The network's equations overflowed: look for extreme impedances, limits or costs."),
        _ => new(OpfStatus.Failed, "The interior-point method found no step that reduces the cost or the violation."),
    };
}
