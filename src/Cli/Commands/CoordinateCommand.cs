using System.CommandLine;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm coordinate</c>.</summary>
internal sealed class CoordinateCommand : CliCommand
{
    private readonly Argument<string> _layout = new("FILE") { Description = "TIES.csv, the tie-lines between agents that bring their own cases; or the layout.json of a split." };
    private readonly Option<string[]> _bindings = new("--bind") { HelpName = "REGION=NAME", Description = "Repeatable. Only the certificate with this common name or SHA-256 fingerprint may host the region." };
    private readonly Option<double?> _wait = OptionKinds.Positive("--wait", "The seconds to wait for an answer, and then for absent agents. The default is 120.");
    private readonly Option<double?> _interval = OptionKinds.AtLeast(0, "--checkpoint-every", "The seconds between checkpoints during ADMM. The default is 10.");
    private readonly StudyOptions _study = new();
    private readonly OutputOptions _output = new();
    private readonly ClusterArguments _cluster = new("The default is 127.0.0.1:11111, or a free port with --redis.");
    private readonly AlgorithmOptions _algorithm = new();

    public CoordinateCommand()
        : base("coordinate", "Drive a run over agents, from the list of tie-lines or the layout alone.")
    {
        Arguments.Add(_layout);
        AddOptions([.. _output.All, .. _study.All, _wait, _interval, _bindings, .. _cluster.All, .. _algorithm.All.Where(option => option.Name != "--threads")]);
        Array.ForEach(["--contingencies", "--redispatch", "--periods", "--ramp"], refused => Options.First(option => option.Name == refused).Hidden = true);
        Options.First(option => option.Name == "--out").Description = "A .json file for the result. It lists equipment only if every agent was given --share.";
    }

    public override IReadOnlyList<string> Examples =>
    [
        "coordinate ties.csv --out result.json",
        "coordinate parts/layout.json --out result.json",
        "coordinate ties.csv --listen 192.0.2.10:11111 --ca ca.pem --cert hub.pem --key hub.key --bind east=east-control",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        string path = parse.GetRequiredValue(_layout);
        var study = _study.ReadWithoutCase(parse);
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
        var defaults = new CoordinatorOptions { Gather = targets is not [], AgentNames = Bindings(parse) };
        var own = defaults with { Patience = ClusterArguments.Time(parse.GetValue(_wait)) ?? defaults.Patience, CheckpointInterval = ClusterArguments.Time(parse.GetValue(_interval)) ?? defaults.CheckpointInterval };
        var options = (CoordinatorOptions)_cluster.Apply(own, parse, verbosity == Verbosity.Quiet ? null : terminal.Note);

        using var interrupt = new Interrupt();
        OpfResult result;

        // Arrivals and faults are told between the iterations, so no line may be redrawn.
        using (var progress = ProgressDisplay.Start(terminal with { IsInteractive = false }, verbosity, interrupt.Token))
        {
            result = ClusterCoordinator.Run(path, _algorithm.Read(parse) with { Study = study }, options, progress, interrupt.Token);
        }

        Summary.Print(result, terminal, verbosity);
        foreach (string target in targets)
        {
            ResultFile.Save(target, result);
            terminal.Print("Wrote", target);
        }

        return result.Status.ToExitCode();
    }

    private Dictionary<string, string> Bindings(ParseResult parse)
    {
        Dictionary<string, string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (string binding in parse.GetValue(_bindings) ?? [])
        {
            if (binding.Split('=', 2) is not [{ Length: > 0 } region, { Length: > 0 } name] || !names.TryAdd(region, name))
            {
                throw new InputException($"{_bindings.Name} takes each region once, with a certificate's name, as in east=east-control; not '{binding}'.");
            }
        }

        return names;
    }
}
