using System.CommandLine;
using System.Diagnostics;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm solve</c>.</summary>
internal sealed class SolveCommand : CliCommand
{
    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly CaseOptions _case = new();
    private readonly RegionsOption _regions = new();
    private readonly Option<string?> _start = OptionKinds.Text("--start", "RESULT.json", "Start from an earlier result for the same buses and equipment.");
    private readonly Option<bool> _bound = OptionKinds.Flag("--bound", "Also compute the SOCP lower bound, and the gap to it.");
    private readonly Option<int?> _starts = OptionKinds.Count("--starts", "The most starting points to try. By default, further ones are tried only when a run shows signs of trouble.");
    private readonly Option<bool> _allStates = OptionKinds.Flag("--all-states", "List the equipment of every contingency, not only of those that bind or have imbalance.");
    private readonly StudyOptions _study = new();
    private readonly HostOptions _hosts = new();
    private readonly OutputOptions _output = new();
    private readonly AlgorithmOptions _algorithm = new();

    public SolveCommand()
        : base("solve", "Solve a case. With none, solve the built-in sample.")
    {
        _casePath.Arity = ArgumentArity.ZeroOrOne;
        _allStates.Needs(_study.Contingencies);
        Arguments.Add(_casePath);
        AddOptions([.. _output.All, .. _case.All, .. _study.All, _allStates, _regions, _start, _starts, _bound, .. _algorithm.All, .. _hosts.All]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "solve grid.m --out result.json --out report.html",
        "solve",
        "solve grid.m --regions 4 --bound --out solved.m --out tables/",
        "solve grid.m --contingencies all --redispatch 20 --out report.html",
        "solve grid.m --soft-balance",
        "solve grid.m --method central --start result.json",
        "solve grid.m --preset paper --heuristic tl1 --max-rounds 200",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        string? path = parse.GetValue(_casePath);
        var files = new OutputFiles(_output.ReadPaths(parse), inputs: [path, .. _case.FilesOf(parse), _regions.FileOf(parse), .. _study.FilesOf(parse)]);
        var verbosity = _output.ReadVerbosity(parse);

        long readingBegan = Stopwatch.GetTimestamp();
        var document = path is null ? CaseDocument.From(SampleNetwork.Create()) : _case.Load(parse, path);
        List<string> warnings = [];
        var options = ReadOptions(parse, document.Network, warnings);
        double readSeconds = Stopwatch.GetElapsedTime(readingBegan).TotalSeconds;
        if (path is null)
        {
            _case.RefuseAll(parse);
            terminal.Print("No case was named, so this solves the built-in sample network.");
        }

        using var interrupt = new Interrupt();
        OpfResult result;
        bool hasWorkers = _hosts.WantsWorkers(parse);
        Action<string>? log = verbosity == Verbosity.Quiet ? null : terminal.Note;

        // Workers' arrivals and losses are told between the iterations, so no line may be redrawn.
        using (var progress = ProgressDisplay.Start(hasWorkers ? terminal with { IsInteractive = false } : terminal, verbosity, interrupt.Token))
        {
            result = hasWorkers ? ChildProcesses.SolveWithWorkers(document.Network, options, _hosts, parse, log, progress, interrupt.Token)
                : _hosts.Processes(parse) is > 1 and var count ? ChildProcesses.Solve(document.Network, options, count, log, progress, interrupt.Token)
                : OpfSolver.Solve(document.Network, options, progress, interrupt.Token);
            result = result with { ReadSeconds = readSeconds, Warnings = [.. warnings, .. result.Warnings] };
        }

        Summary.Print(result, terminal, verbosity, document.Network);
        return files.Write(result, document, terminal, study: options.Study) ? result.Status.ToExitCode() : ExitCode.BadInput;
    }

    public OpfOptions ReadOptions(ParseResult parse, Network network, ICollection<string>? warnings = null) => _algorithm.Read(parse) with
    {
        Regions = _regions.Read(parse, network),
        Start = parse.GetValue(_start) is { } path ? ResultFile.Load(path) : null,
        Study = _study.Read(parse, network, warnings ?? []),
        AllStates = parse.GetValue(_allStates),
        Starts = parse.GetValue(_starts),
        Bound = parse.GetValue(_bound),
    };
}
