using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>How a solve starts from the result for a slightly different network.</summary>
internal static class WarmStart
{
    /// <summary>The least first μ leaves room for the binding limits to change. A start that needs more steps than these was no good.</summary>
    public static SolveSettings Settings => new(new() { MaxIterations = 60 }, StartKind.Resumed) { InitialBarrier = 1e-3 };
}
