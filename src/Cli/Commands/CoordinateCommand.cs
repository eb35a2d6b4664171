using System.CommandLine;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm coordinate</c>.</summary>
internal sealed class CoordinateCommand : CliCommand
{
    // Longer times could overflow a timer.
    private const double LongestSeconds = int.MaxValue / 1000;

    private readonly Argument<string> _layout = new("LAYOUT.json") { Description = "The layout file of a split." };
    private readonly Option<double?> _wait = OptionKinds.Positive("--wait", "The seconds to wait for an answer, and then for absent agents. The default is 120.");
    private readonly Option<double?> _interval = OptionKinds.AtLeast(0, "--checkpoint-every", "The seconds between checkpoints during ADMM. The default is 10.");
    private readonly OutputOptions _output = new();
    private readonly ClusterArguments _cluster = new("127.0.0.1:11111, or a free port with --redis");
    private readonly AlgorithmOptions _algorithm = new();

    public CoordinateCommand()
        : base("coordinate", "Drive a run over agents, from the layout file alone.")
    {
        Arguments.Add(_layout);
        AddOptions([.. _output.All, _wait, _interval, .. _cluster.All, .. _algorithm.All.Where(option => option.Name != "--threads")]);
        Options.First(option => option.Name == "--out").Description = "A .json file for the result. It lists equipment only if every agent was given --share.";
    }

    public override IReadOnlyList<string> Examples =>
    [
        "coordinate parts/layout.json --out result.json",
        "coordinate layout.json --listen 192.0.2.10:11111 --ca ca.pem --cert hub.pem --key hub.key",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        string path = parse.GetRequiredValue(_layout);
        string[] targets = _output.ReadPaths(parse);
        foreach (string target in targets)
        {
            if (!target.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"--out '{target}': the coordinator has no case, so it writes only .json.");
            }

            OutputPath.CheckFile(target, inputs: [path]);
        }

        var verbosity = _output.ReadVerbosity(parse);
        var defaults = new CoordinatorOptions { Gather = targets is not [] };
        var own = defaults with { Patience = Time(parse.GetValue(_wait)) ?? defaults.Patience, CheckpointInterval = Time(parse.GetValue(_interval)) ?? defaults.CheckpointInterval };
        var options = (CoordinatorOptions)_cluster.Apply(own, parse, verbosity == Verbosity.Quiet ? null : terminal.Note);

        using var interrupt = new Interrupt();
        OpfResult result;

        // Arrivals and faults are told between the iterations, so no line may be redrawn.
        using (var progress = ProgressDisplay.Start(terminal with { IsInteractive = false }, verbosity, interrupt.Token))
        {
            result = ClusterCoordinator.Run(path, _algorithm.Read(parse), options, progress, interrupt.Token);
        }

        Summary.Print(result, terminal, verbosity);
        foreach (string target in targets)
        {
            ResultFile.Save(target, result);
            terminal.Print("Wrote", target);
        }

        return result.Status.ToExitCode();
    }

    private static TimeSpan? Time(double? seconds) => seconds is null ? null : TimeSpan.FromSeconds(Math.Min(seconds.Value, LongestSeconds));
}
