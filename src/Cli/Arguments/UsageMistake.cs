using System.CommandLine;
using System.CommandLine.Parsing;

namespace TwoLevelAdmm.Cli;

/// <summary>Names the first thing that is wrong with a command line, since later errors mostly follow from it.</summary>
internal static class UsageMistake
{
    public static string? Find(ParseResult parse)
    {
        var command = parse.CommandResult.Command;
        if (command is not CliCommand)
        {
            return parse.UnmatchedTokens is [var word, ..] ? UnknownCommand(word, command) : null;
        }

        if (parse.Tokens.Any(token => token.Value is ""))
        {
            return "An argument is empty.";
        }

        if (UnknownOption(parse) is { } option)
        {
            string[] known = [.. command.Options.Select(each => each.Name), "--help"];
            return known.Contains(option)
                ? $"{option} must come after '{command.Name}'."
                : $"'{command.Name}' has no option '{option}'.{Spelling.Suggest(option, known)}";
        }

        if (parse.UnmatchedTokens is [var extra, ..])
        {
            return $"'{extra}' is one argument too many.";
        }

        foreach (var child in parse.CommandResult.Children)
        {
            if (child is OptionResult { IdentifierTokenCount: > 1, Option.Arity.MaximumNumberOfValues: 1 } repeated)
            {
                return $"{repeated.Option.Name} is given more than once.";
            }
        }

        return parse.Errors switch
        {
            [] => null,
            [{ SymbolResult: ArgumentResult { Parent: CommandResult, Tokens.Count: 0 } missing }, ..] => $"'{command.Name}' needs {missing.Argument.Name}.",
            [{ SymbolResult: OptionResult { IdentifierToken: not null, Tokens.Count: 0, Option.Arity.MinimumNumberOfValues: > 0 } bare }, ..] => $"{bare.Option.Name} needs a value.",
            [var first, ..] => first.Message,
        };
    }

    private static string UnknownCommand(string word, Command root)
    {
        string advice = File.Exists(word)
            ? $" Did you mean '{CliCommand.ProgramName} solve {word}'?"
            : Spelling.Suggest(word, root.Subcommands.Select(known => known.Name).Concat(root.Options.Select(known => known.Name)));
        return $"'{word}' is no command.{advice}";
    }

    // The parser takes an unknown option for a file name wherever one is still wanted.
    private static string? UnknownOption(ParseResult parse)
    {
        var fileNames = parse.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value);
        return fileNames.Concat(parse.UnmatchedTokens).FirstOrDefault(word => word.StartsWith('-') && !File.Exists(word))?.Split('=')[0];
    }
}
