using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The few lines that tell how a solve ended, on the terminal.</summary>
internal static class Summary
{
    // The result file and the report hold the rest.
    private const int MostListed = 10;

    public static void Print(OpfResult result, Terminal terminal, Verbosity verbosity)
    {
        if (verbosity != Verbosity.Quiet)
        {
            Shorten(result.Warnings, verbosity).ForEach(warning => terminal.Note("warning: " + warning));
        }

        terminal.Print("Case", result.Buses.Count > 0 ? $"{result.Case}: {Headline.Size(result)}" : result.Case);
        terminal.Print("Status", $"{ResultFile.Spell(result.Status)}: {Headline.Verdict(result)}");
        if (result.Message is { } message)
        {
            terminal.Print("Reason", message);
        }

        Shorten(result.Causes, verbosity).ForEach(cause => terminal.Print("Cause", cause));
        foreach (var (label, value) in Headline.Rows(result))
        {
            terminal.Print(label, value);
        }
    }

    private static List<string> Shorten(IReadOnlyList<string> lines, Verbosity verbosity) => lines.Count <= MostListed || verbosity == Verbosity.Verbose
        ? [.. lines]
        : [.. lines.Take(MostListed), $"and {lines.Count - MostListed} more, which --verbose and the result file show"];
}
