using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The program: it picks the command, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class App
{
    public const string Name = CliCommand.ProgramName;

    /// <summary>The environment variable that makes an internal error show its stack trace.</summary>
    private const string TraceVariable = "TLADMM_TRACE";

    public static ExitCode Run(string[] arguments, Terminal terminal)
    {
        // Every interpolated string in this project relies on it.
        var hostCulture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return Dispatch(arguments, terminal);
        }
        catch (Exception error)
        {
            return Explain(error, terminal);
        }
        finally
        {
            CultureInfo.CurrentCulture = hostCulture;
        }
    }

    public static Command CreateRoot()
    {
        var help = new HelpOption("--help", "-h") { Description = "Show this help.", Recursive = true };
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return new(Name, "Solves AC optimal power flow across regions, by two-level ADMM.")
        {
            new SolveCommand(),
            new PartitionCommand(),
            new CheckCommand(),
            new InfoCommand(),
            new ConvertCommand(),
            new SplitCommand(),
            new AgentCommand(),
            new CoordinateCommand(),
            new WorkerCommand(),
            help,
            new Option<bool>("--version") { Description = "Show the version.", Arity = ArgumentArity.Zero },
        };
    }

    private static ExitCode Dispatch(string[] arguments, Terminal terminal)
    {
        if (arguments is ["--version"])
        {
            terminal.Print(typeof(App).Assembly.GetName().Version!.ToString(3));
            return ExitCode.Success;
        }

        if (arguments is [ChildProcesses.Argument])
        {
            return ChildProcesses.Serve();
        }

        // An argument that starts with @ is a file's name, not a file of further arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        var parse = CreateRoot().Parse(arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments, configuration);
        if (parse.Action is HelpWithExamples)
        {
            parse.Invoke(new() { Output = arguments is [] ? terminal.Error : terminal.Output, EnableDefaultExceptionHandler = false });
            return arguments is [] ? ExitCode.BadInput : ExitCode.Success;
        }

        var command = parse.CommandResult.Command as CliCommand;
        string? mistake = UsageMistake.Find(parse);
        if (mistake is null && command is not null)
        {
            return command.Run(parse, terminal);
        }

        terminal.Fail(mistake ?? "Name a command.");
        terminal.Note($"See '{Name} {(command is null ? "" : command.Name + " ")}--help'.");
        return ExitCode.BadInput;
    }

    // The solver refuses impossible options this way. The same exception from a collection is a fault of ours.
    private static bool IsFromSolver(Exception error) => error.Source?.StartsWith(nameof(TwoLevelAdmm), StringComparison.Ordinal) == true;

    private static ExitCode Explain(Exception error, Terminal terminal)
    {
        if (Environment.GetEnvironmentVariable(TraceVariable) is not (null or ""))
        {
            terminal.Error.WriteLine(error);
        }

        switch (error)
        {
            case AggregateException { InnerException: { } cause }:
                return Explain(cause, terminal);
            case InputException or IOException or UnauthorizedAccessException:
            case ArgumentException when IsFromSolver(error):
                string parameterNote = $" (Parameter '{(error as ArgumentException)?.ParamName}')";
                terminal.Fail(error.Message.Replace(parameterNote, "", StringComparison.Ordinal));
                return ExitCode.BadInput;
            case ClusterException:
                terminal.Fail(error.Message);
                return ExitCode.NoSolution;
            case OperationCanceledException:
                terminal.Note("Interrupted.");
                return ExitCode.NoSolution;
            case OutOfMemoryException:
                terminal.Fail("There is not enough memory for this network.");
                return ExitCode.NoSolution;
            default:
                terminal.Fail($"This is a fault in {Name}: {error.Message} Set {TraceVariable}=1 to see where it arose.");
                return ExitCode.NoSolution;
        }
    }
}
