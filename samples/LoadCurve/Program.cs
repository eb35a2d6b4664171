// Solves a network for each hour of a day. Each hour starts from the solution of the one before.
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

Network peak = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "valley.m"));
double[] shareOfPeak =
[
    0.62, 0.58, 0.56, 0.55, 0.57, 0.63, 0.74, 0.86, 0.92, 0.93, 0.92, 0.91,
    0.89, 0.88, 0.87, 0.88, 0.93, 0.99, 1.00, 0.96, 0.90, 0.83, 0.74, 0.67,
];

var solver = new OpfSolver();
foreach (var (hour, share) in shareOfPeak.Index())
{
    Network network = peak with
    {
        Buses = [.. peak.Buses.Select(bus => bus with { LoadMw = share * bus.LoadMw, LoadMvar = share * bus.LoadMvar })],
    };
    OpfResult result = solver.Next(network);
    Console.WriteLine($"{hour:00}:00 {result.Status}, {result.Objective:F0} per hour, top price {result.Buses.Max(bus => bus.Price):F1}");
}
