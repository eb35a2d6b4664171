using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf.Tests.Bound;

/// <summary>The AC model, solved from its usual start.</summary>
internal static class LocalOptimum
{
    public static OpfResult Of(Network network, OpfObjective objective = OpfObjective.Cost)
    {
        var model = new AcModel(Grid.Of(network), Coordinates.Polar, objective);
        var system = new LocalSystem(model, LinearSolverKind.Block);
        StartProblem.Solve(model, system.Point);
        bool converged = new InteriorPoint(system).Solve(new(new() { MaxIterations = 200 })).Converged;
        system.Publish();
        var result = ModelPoint.Read(model, system.Point).Fill(new() { Minimized = objective });
        bool feasible = converged && SolutionCheck.Passes(SolutionCheck.Measure(network, result), network.BaseMva);
        return result with { Status = feasible ? OpfStatus.Optimal : OpfStatus.Infeasible, Objective = SolutionCheck.Objective(new(network, result)) };
    }
}
