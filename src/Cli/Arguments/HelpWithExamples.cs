using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace TwoLevelAdmm.Cli;

/// <summary>The standard help, followed by the command's examples, or by the first of each command's.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    // Long lines are hard to read in a wide window, and a pipe has no width at all.
    private const int MaxColumns = 110;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        standard.MaxWidth = standard.MaxWidth > 0 ? Math.Min(standard.MaxWidth, MaxColumns) : MaxColumns;
        standard.Invoke(parseResult);

        var command = parseResult.CommandResult.Command;
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in (command as CliCommand)?.Examples ?? command.Subcommands.OfType<CliCommand>().Select(each => each.Examples[0]))
        {
            output.WriteLine($"  {CliCommand.ProgramName} {example}");
        }

        return 0;
    }
}
