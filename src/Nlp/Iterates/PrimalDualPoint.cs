namespace TwoLevelAdmm.Nlp;

/// <summary>A point and its multipliers in the problem's own units. At a solution ∇f + Jᵀy + z = 0.</summary>
internal sealed class PrimalDualPoint(int variables, int constraints)
{
    /// <summary>x.</summary>
    public double[] Variables { get; } = new double[variables];

    /// <summary>z: positive at an upper limit, negative at a lower one.</summary>
    public double[] VariableMultipliers { get; } = new double[variables];

    /// <summary>y, with the same signs.</summary>
    public double[] ConstraintMultipliers { get; } = new double[constraints];

    public void CopyTo(PrimalDualPoint other)
    {
        Variables.CopyTo(other.Variables, 0);
        VariableMultipliers.CopyTo(other.VariableMultipliers, 0);
        ConstraintMultipliers.CopyTo(other.ConstraintMultipliers, 0);
    }
}
