// Solves a MATPOWER case: the one named on the command line, or valley.m.
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

string path = args.Length > 0 ? args[0] : Path.Combine(AppContext.BaseDirectory, "valley.m");

using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    cancellation.Cancel();
};

try
{
    Network network = CaseFile.Load(path);
    var options = new OpfOptions { TimeLimit = TimeSpan.FromMinutes(10) };
    OpfResult result = OpfSolver.Solve(network, options, new ProgressLog(), cancellation.Token);
    if (result.Status != OpfStatus.Optimal)
    {
        Console.Error.WriteLine($"{result.Status}: {result.Message}");
        return 1;
    }

    Console.WriteLine($"{network.Name}: {result.Status}, {result.Objective:F2} per hour");
    foreach (GeneratorResult unit in result.Generators)
    {
        Console.WriteLine($"The unit at bus {unit.Bus} makes {unit.Mw:F1} MW");
    }

    Console.WriteLine($"Prices run from {result.Buses.Min(bus => bus.Price):F2} to {result.Buses.Max(bus => bus.Price):F2} per MWh");
    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

internal sealed class ProgressLog : IProgress<OpfIteration>
{
    public void Report(OpfIteration value) => Console.Error.WriteLine($"cost {value.Objective:F0}, mismatch {value.MismatchMw:G2} MW");
}
