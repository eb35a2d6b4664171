using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>
/// Solves a tiny network on a spare core, and throws the result away. The runtime then compiles the interior-point
/// method there, while the main thread reads the arguments and the case and partitions it.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Starts it if the arguments ask for a solve that may use every core.</summary>
    public static void StartFor(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments is ["solve", ..] && !Array.Exists(arguments, argument => argument.StartsWith("--threads", StringComparison.Ordinal)))
        {
            Task.Factory.StartNew(() => ResultFile.Write(Stream.Null, Solve()), TaskCreationOptions.LongRunning);
        }
    }

    public static OpfResult Solve() => OpfSolver.Solve(
        new Network
        {
            Buses = [new(1) { IsReference = true }, new(2) { LoadMw = 50, LoadMvar = 10 }],
            Generators = [new(Bus: 1) { MaxMw = 100, Cost = CostCurve.Polynomial(0.01, 20, 0) }],
            Branches = [new(From: 1, To: 2) { ResistancePu = 0.01, ReactancePu = 0.1, RatingMva = 100, MinAngleDeg = -30, MaxAngleDeg = 30 }],
        },
        new() { Method = OpfMethod.Central, Threads = 1 });
}
