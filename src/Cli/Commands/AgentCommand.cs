using System.CommandLine;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm agent</c>.</summary>
internal sealed class AgentCommand : CliCommand
{
    private readonly Argument<string[]> _files = new("REGION.json") { Description = "One or more region files of one split.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> _coordinator = OptionKinds.Text("--coordinator", "HOST:PORT", "The coordinator's address, unless --redis is given. The default is 127.0.0.1:11111.");
    private readonly Option<bool> _share = OptionKinds.Flag("--share", "Let the coordinator gather these regions' parts of the solution.");
    private readonly Option<string?> _folder = OptionKinds.Text("--out", "FOLDER", "Where each region's part of the solution goes. The default is the folder of its file.");
    private readonly Option<bool> _stay = OptionKinds.Flag("--stay", "Wait for another run when one has ended.");
    private readonly Option<int?> _threads = OptionKinds.Count("--threads", "The most threads. The default is all cores; the result does not depend on it.");
    private readonly Option<bool> _quiet = OptionKinds.Flag("--quiet", "Show the summary and errors only.");
    private readonly ClusterArguments _cluster = new("a free port of 127.0.0.1");

    public AgentCommand()
        : base("agent", "Host some regions of a split, for a coordinator.")
    {
        Arguments.Add(_files);
        AddOptions([_coordinator, _share, _folder, _stay, _threads, _quiet, .. _cluster.All]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "agent parts/region-1.json parts/region-2.json --share",
        "agent region-3.json --listen 192.0.2.3:11111 --coordinator 192.0.2.10:11111 --ca ca.pem --cert east.pem --key east.key",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var own = new AgentOptions
        {
            Coordinator = ClusterArguments.Address(parse, _coordinator),
            ShareResult = parse.GetValue(_share),
            ResultFolder = parse.GetValue(_folder),
            Stay = parse.GetValue(_stay),
            Threads = parse.GetValue(_threads),
        };
        var options = (AgentOptions)_cluster.Apply(own, parse, parse.GetValue(_quiet) ? null : terminal.Note);
        if (options is { Coordinator: not null, Redis: not null })
        {
            throw new InputException($"Give {_coordinator.Name} or --redis, not both.");
        }

        using var interrupt = new Interrupt();
        var parts = ClusterAgent.RunAsync(parse.GetRequiredValue(_files), options, interrupt.Token).GetAwaiter().GetResult();
        var run = parts[0];
        terminal.Print("Case", run.Case);
        terminal.Print("Status", $"{ResultFile.Spell(run.Status)}: {Headline.Verdict(run)}");
        if (run.Message is { } message)
        {
            terminal.Print("Reason", message);
        }

        foreach (var part in parts)
        {
            terminal.Print($"Region {part.Buses[0].Region}", $"{Headline.Size(part)}; its objective is {Figures.Objective(part.Objective, part.Minimized)}");
        }

        return run.Status.ToExitCode();
    }
}
