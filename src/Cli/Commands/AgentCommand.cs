using System.CommandLine;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm agent</c>.</summary>
internal sealed class AgentCommand : CliCommand
{
    private readonly Argument<string[]> _files = new("FILE") { Description = "An operator's own case, with --name and --ties; or one or more region files of a split.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> _name = OptionKinds.Text("--name", "NAME", "The case's region in the list of tie-lines.");
    private readonly Option<string?> _ties = OptionKinds.Text("--ties", "TIES.csv", "The list of tie-lines that all parties have agreed.");
    private readonly Option<bool> _share = OptionKinds.Flag("--share", "Let the coordinator gather these regions' parts of the solution.");
    private readonly Option<string?> _coordinatorName = OptionKinds.Text("--coordinator-name", "NAME", "Serve only the certificate with this common name or SHA-256 fingerprint.");
    private readonly Option<bool> _admmOnly = OptionKinds.Flag("--admm-only", "Send ADMM's vectors only, and never a boundary matrix. The run then ends at consensus.");
    private readonly Option<string[]> _outputs = new("--out")
    {
        HelpName = "PATH",
        Description = "For a case, repeatable and as in 'solve'. For region files, a folder. By default a result file goes beside each input.",
    };

    private readonly CaseOptions _case = new();
    private readonly ResidentOptions _resident = new("The coordinator's address", "Show the summary and errors only.");
    private readonly ClusterArguments _cluster = new("The default is a free port of 127.0.0.1.");

    public AgentCommand()
        : base("agent", "Host an operator's own case, or some regions of a split, for a coordinator.")
    {
        Arguments.Add(_files);
        AddOptions([_name, _ties, _coordinatorName, _admmOnly, _share, _outputs, .. _case.All, .. _resident.All, .. _cluster.All]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "agent north.m --name north --ties ties.csv --out north.json --out north.html",
        "agent parts/region-1.json parts/region-2.json --share",
        "agent east.m --name east --ties ties.csv --listen 192.0.2.3:11111 --coordinator 192.0.2.10:11111 --ca ca.pem --cert east.pem --key east.key --coordinator-name hub",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var own = new AgentOptions
        {
            Coordinator = _resident.Coordinator(parse),
            ShareResult = parse.GetValue(_share),
            CoordinatorName = parse.GetValue(_coordinatorName),
            AdmmOnly = parse.GetValue(_admmOnly),
            Stay = _resident.Stays(parse),
            Threads = _resident.Threads(parse),
        };
        var options = (AgentOptions)_cluster.Apply(own, parse, _resident.Log(parse, terminal));
        string[] files = parse.GetRequiredValue(_files), outputs = parse.GetValue(_outputs) ?? [];
        return (parse.GetValue(_name), parse.GetValue(_ties), files) switch
        {
            (null, null, _) => ServeRegions(parse, files, outputs, options, terminal),
            ({ } name, { } ties, [var path]) => ServeCase(parse, path, name, ties, outputs, options, terminal),
            _ => throw new InputException($"An operator's own case is one file, and needs both {_name.Name} and {_ties.Name}."),
        };
    }

    private ExitCode ServeRegions(ParseResult parse, string[] files, string[] outputs, AgentOptions options, Terminal terminal)
    {
        _case.RefuseAll(parse);
        if (outputs.Length > 1)
        {
            throw new InputException("With region files, --out names one folder.");
        }

        using var interrupt = new Interrupt();
        var parts = ClusterAgent.RunAsync(files, options with { ResultFolder = outputs.FirstOrDefault() }, interrupt.Token).GetAwaiter().GetResult();
        Print(parts, default, terminal);
        return parts[0].Status.ToExitCode();
    }

    private ExitCode ServeCase(ParseResult parse, string path, string name, string ties, string[] outputs, AgentOptions options, Terminal terminal)
    {
        outputs = Array.ConvertAll(outputs, output => Path.HasExtension(output) || Path.EndsInDirectorySeparator(output) ? output : output + Path.DirectorySeparatorChar);
        var files = new OutputFiles(outputs, inputs: [path, ties, .. _case.FilesOf(parse)]);
        var document = _case.Load(parse, path);
        Summary.Warn(document.Network.Warnings, terminal, Verbosity.Normal);
        string home = Path.GetDirectoryName(path) ?? "";
        options = options with { CheckpointFolder = options.CheckpointFolder ?? home, ResultFolder = Array.Find(outputs, Path.EndsInDirectorySeparator) ?? home };
        var own = new OwnCase(document.Network, name, ties, options, writesResult: !outputs.Any(output => output.EndsWith(".json", StringComparison.OrdinalIgnoreCase)));

        using var interrupt = new Interrupt();
        bool wroteAll = true;
        var parts = Task.Run(() => ClusterAgent.Serve(() => own, options, Deliver, interrupt.Token)).GetAwaiter().GetResult();
        return wroteAll ? parts[0].Status.ToExitCode() : ExitCode.BadInput;

        void Deliver(OpfResult[] parts)
        {
            Print(parts, own.Names, terminal);
            wroteAll = files.Write(parts[0], document, terminal, parts[0] with { Branches = [.. parts[0].Branches.Where(branch => branch.Row <= document.Network.Branches.Count)] });
        }
    }

    private static void Print(IReadOnlyList<OpfResult> parts, RegionNames names, Terminal terminal)
    {
        var run = parts[0];
        terminal.Print("Case", run.Case);
        terminal.Print("Status", $"{ResultFile.Spell(run.Status)}: {Headline.Verdict(run)}");
        if (run.Message is { } message)
        {
            terminal.Print("Reason", message);
        }

        run.Warnings.ToList().ForEach(warning => terminal.Print("Note", warning));
        foreach (var part in parts)
        {
            terminal.Print($"Region {names.Label(part.Buses[0].Region - 1)} ", $"{Headline.Size(part)}; its objective is {Figures.Objective(part.Objective, part.Minimized)}");
            part.Causes.ToList().ForEach(cause => terminal.Print("Cause", cause));
        }
    }
}
