// Builds a network of three buses and solves it, then solves it without each line, all at once.
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

var network = new Network
{
    Name = "triangle",
    Buses = [new(1) { IsReference = true }, new(2), new(3) { LoadMw = 150, LoadMvar = 40 }],
    Generators =
    [
        new(Bus: 1) { MaxMw = 200, MinMvar = -80, MaxMvar = 80, Cost = CostCurve.Polynomial(0.01, 20, 0) },
        new(Bus: 2) { MaxMw = 120, MinMvar = -80, MaxMvar = 80, Cost = CostCurve.PiecewiseLinear((0, 0), (60, 1800), (120, 4200)) },
    ],
    Branches =
    [
        new(From: 1, To: 2) { ResistancePu = 0.01, ReactancePu = 0.08, RatingMva = 100 },
        new(From: 1, To: 3) { ResistancePu = 0.01, ReactancePu = 0.08, RatingMva = 90 },
        new(From: 2, To: 3) { ResistancePu = 0.01, ReactancePu = 0.08, RatingMva = 180 },
    ],
};

OpfResult result = OpfSolver.Solve(network);
Console.WriteLine($"{result.Status}: {result.Objective:F0} per hour");
foreach (BusResult bus in result.Buses)
{
    Console.WriteLine($"Bus {bus.Id}: {bus.VoltagePu:F2} pu, {bus.Price:F1} per MWh");
}

var oneThread = new OpfOptions { Threads = 1 };
OpfResult[] outages = await Task.WhenAll(network.Branches.Select((lost, row) => Task.Run(() =>
{
    Branch[] branches = [.. network.Branches];
    branches[row] = lost with { InService = false };
    return OpfSolver.Solve(network with { Branches = branches }, oneThread);
})));

foreach (var (lost, outage) in network.Branches.Zip(outages))
{
    string outcome = outage.Status == OpfStatus.Optimal ? $"{outage.Objective:F0} per hour" : $"{outage.Status}";
    Console.WriteLine($"Without line {lost.From}-{lost.To}: {outcome}");
}
