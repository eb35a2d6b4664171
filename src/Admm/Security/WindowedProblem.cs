using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>A state on its own, with each tied output held in its window around a given dispatch.</summary>
/// <param name="set">The study's states.</param>
/// <param name="state">The state.</param>
/// <param name="model">Its model.</param>
/// <param name="dispatch">The base state's value of each tie.</param>
internal class WindowedProblem(StateSet set, int state, AcModel model, double[] dispatch) : StateProblem(set, state, model)
{
    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        base.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        for (int tie = 0; tie < dispatch.Length; tie++)
        {
            if (TieVariables[tie] is >= 0 and int variable)
            {
                var ((lower, upper), reach) = ((variableLower[variable], variableUpper[variable]), Set.Reach(State, Set.Ties[tie]));
                (variableLower[variable], variableUpper[variable]) = (Math.Clamp(dispatch[tie] - reach, lower, upper), Math.Clamp(dispatch[tie] + reach, lower, upper));
            }
        }
    }

    /// <summary>A solution, in which an output's multiplier counts as its link's where the window is tighter than the unit's own limit.</summary>
    public StatePoint Take(PrimalDualPoint solution)
    {
        var point = StatePoint.Of(this, solution, new double[dispatch.Length]);
        for (int tie = 0; tie < dispatch.Length; tie++)
        {
            if (TieVariables[tie] is >= 0 and int variable)
            {
                var (unit, multiplier) = (Set.Network.Generators[Set.Ties[tie].Row - 1], point.VariableMultipliers[variable]);
                double room = multiplier > 0 ? (unit.MaxMw / Set.Grid.BaseMva) - dispatch[tie] : dispatch[tie] - (unit.MinMw / Set.Grid.BaseMva);
                (point.Links[tie], point.VariableMultipliers[variable]) = Set.Reach(State, Set.Ties[tie]) < room ? (multiplier, 0.0) : (0, multiplier);
            }
        }

        return point;
    }
}
