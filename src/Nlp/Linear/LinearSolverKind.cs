namespace TwoLevelAdmm.Nlp;

/// <summary>The factorization behind each Newton step.</summary>
public enum LinearSolverKind
{
    /// <summary>The SIMD block LDLᵀ: analysed once, refactored in place, with exact inertia.</summary>
    Block,

    /// <summary>CSparse's <c>SparseLDL</c>, with a curvature test in place of inertia. Slower, and it allocates.</summary>
    CSparse,
}
