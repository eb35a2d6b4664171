using System.CommandLine;
using System.Diagnostics;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm solve</c>.</summary>
internal sealed class SolveCommand : CliCommand
{
    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly RegionsOption _regions = new();
    private readonly Option<string?> _start = OptionKinds.Text("--start", "RESULT.json", "Start from an earlier result for the same buses and equipment.");
    private readonly Option<bool> _bound = OptionKinds.Flag("--bound", "Also compute the SOCP lower bound, and the gap to it.");
    private readonly Option<int?> _processes = OptionKinds.Count("--processes", "Solve the regions in this many processes on loopback. --threads then counts for each.");
    private readonly OutputOptions _output = new();
    private readonly AlgorithmOptions _algorithm = new();

    public SolveCommand()
        : base("solve", "Solve a case. With none, solve the built-in sample.")
    {
        _casePath.Arity = ArgumentArity.ZeroOrOne;
        Arguments.Add(_casePath);
        AddOptions([.. _output.All, _regions, _start, _bound, _processes, .. _algorithm.All]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "solve grid.m --out result.json --out report.html",
        "solve",
        "solve grid.m --regions 4 --bound --out solved.m --out tables/",
        "solve grid.m --method central --start result.json",
        "solve grid.m --preset paper --heuristic tl1 --max-rounds 200",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        string? path = parse.GetValue(_casePath);
        var files = new OutputFiles(_output.ReadPaths(parse), inputs: [path, _regions.FileOf(parse)]);
        var verbosity = _output.ReadVerbosity(parse);

        long readingBegan = Stopwatch.GetTimestamp();
        var document = path is null ? CaseDocument.From(SampleNetwork.Create()) : CaseDocument.Load(path);
        var options = ReadOptions(parse, document.Network);
        double readSeconds = Stopwatch.GetElapsedTime(readingBegan).TotalSeconds;
        if (path is null)
        {
            terminal.Print("No case was named, so this solves the built-in sample network.");
        }

        using var interrupt = new Interrupt();
        OpfResult result;
        using (var progress = ProgressDisplay.Start(terminal, verbosity, interrupt.Token))
        {
            result = parse.GetValue(_processes) is int count and > 1
                ? ChildProcesses.Solve(document.Network, options, count, progress, interrupt.Token)
                : OpfSolver.Solve(document.Network, options, progress, interrupt.Token);
            result = result with { ReadSeconds = readSeconds };
        }

        Summary.Print(result, terminal, verbosity);
        return files.Write(result, document, terminal) ? result.Status.ToExitCode() : ExitCode.BadInput;
    }

    public OpfOptions ReadOptions(ParseResult parse, Network network) => _algorithm.Read(parse) with
    {
        Regions = _regions.Read(parse, network),
        Start = parse.GetValue(_start) is { } path ? ResultFile.Load(path) : null,
        Bound = parse.GetValue(_bound),
    };
}
