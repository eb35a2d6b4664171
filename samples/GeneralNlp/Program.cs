// Solves a nonlinear program that has nothing to do with power. The best can is as tall as it is wide.
using GeneralNlp;
using TwoLevelAdmm.Nlp;

var can = new Can { VolumeMl = 330 };
var solver = new NlpSolver(can);
Print(solver.Solve(start: [3, 10]));

can.VolumeMl = 500;
Print(solver.Resolve());

void Print(NlpResult result) =>
    Console.WriteLine($"{result.Status}: radius {solver.Variables[0]:F3}, height {solver.Variables[1]:F3}, surface {result.Objective:F2}");
