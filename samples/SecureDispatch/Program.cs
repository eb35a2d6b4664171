// Dispatches the valley so that it survives the loss of any one line, and checks every state of the answer.
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

Network valley = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "valley.m"));

Network network = valley with { Branches = [.. valley.Branches.Select(line => line with { EmergencyRatingMva = 1.6 * line.RatingMva })] };
var study = new OpfStudy { Contingencies = Contingency.EachBranch(network), RedispatchPercent = 25 };
OpfResult result = OpfSolver.Solve(network, new() { Study = study, AllStates = true });
Console.WriteLine($"{result.Status}, secure: {result.Secure}; {result.Cost:F0} per hour, against {result.PlainObjective:F0} without contingencies");
foreach (ContingencyResult state in result.Contingencies.Where(state => state.Binding || state.ImbalanceMw > 0))
{
    Console.WriteLine($"Losing {state.Name} costs {state.SecurityCost:F0} per hour, and leaves {state.ImbalanceMw:F1} MW of imbalance");
}

Console.WriteLine($"Every state passes the check: {SolutionCheck.IsFeasible(network, result, study)}");
