using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>A point of one state's own model, as it travels and is kept.</summary>
/// <param name="Variables">x.</param>
/// <param name="VariableMultipliers">z.</param>
/// <param name="ConstraintMultipliers">y.</param>
/// <param name="Links">For each tie, the multiplier of its limit against the parent: positive where it would rise further.</param>
internal sealed record StatePoint(double[] Variables, double[] VariableMultipliers, double[] ConstraintMultipliers, double[] Links)
{
    /// <summary>The model's own share of a point that may have more variables and rows.</summary>
    public static StatePoint Of(StateProblem problem, PrimalDualPoint point, double[] links) => new(
        point.Variables[..problem.Model.VariableCount], point.VariableMultipliers[..problem.Model.VariableCount], point.ConstraintMultipliers[..problem.Model.ConstraintCount], links);

    public static StatePoint? Read(Message message)
    {
        return message.ReadFlag() ? new(Vector(), Vector(), Vector(), Vector()) : null;

        double[] Vector() => message.Read(message.ReadIndex(int.MaxValue)).ToArray();
    }

    public static void Write(StatePoint? point, Message message)
    {
        message.Write(point is null ? 0 : 1);
        foreach (double[] vector in point is null ? [] : (double[][])[point.Variables, point.VariableMultipliers, point.ConstraintMultipliers, point.Links])
        {
            message.Write(vector.Length);
            message.Write(vector);
        }
    }

    public void CopyTo(PrimalDualPoint point)
    {
        Variables.CopyTo(point.Variables, 0);
        VariableMultipliers.CopyTo(point.VariableMultipliers, 0);
        ConstraintMultipliers.CopyTo(point.ConstraintMultipliers, 0);
    }
}
