using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The few lines that tell how a solve ended, on the terminal.</summary>
internal static class Summary
{
    // The result file and the report hold the rest.
    private const int MostListed = 10;
    private const int MostStates = 5;
    private const int MostCausesOfState = 3;

    /// <param name="result">The result.</param>
    /// <param name="terminal">Where the lines go.</param>
    /// <param name="verbosity">How many warnings, causes and states are listed.</param>
    /// <param name="network">Whose names the lines use, if it is at hand.</param>
    public static void Print(OpfResult result, Terminal terminal, Verbosity verbosity, Network? network = null)
    {
        Warn(result.Warnings, terminal, verbosity);
        var labels = new Labels(network ?? new());
        terminal.Print("Case", result.Buses.Count > 0 ? $"{result.Case}: {Headline.Size(result, labels)}" : result.Case);
        terminal.Print("Status", $"{ResultFile.Spell(result.Status)}: {Headline.Verdict(result)}");
        if (result.Message is { } message)
        {
            terminal.Print("Reason", message);
        }

        // Many buses may go short, and must not crowd out the limits behind that.
        List<string> limits = result.Status.IsSolution() ? Diagnosis.LimitsAmong(result.Causes) : [];
        List<string> causes = Headline.RepeatsPeriods(result) ? [] : [.. Shorten([.. result.Causes.SkipLast(limits.Count)], verbosity), .. Shorten(limits, verbosity)];
        causes.ForEach(cause => terminal.Print("Cause", cause));
        var rows = Headline.Rows(result, labels);
        if (result.Contingencies.Count + result.Periods.Count > 0)
        {
            var (mostStates, mostCauses) = verbosity == Verbosity.Verbose ? (int.MaxValue, int.MaxValue) : (MostStates, MostCausesOfState);
            rows.AddRange(StudyRows.Worst(result, labels, mostStates, mostCauses));
        }

        foreach (var (label, value) in rows)
        {
            terminal.Print(label, value);
        }
    }

    public static void Warn(IReadOnlyList<string> warnings, Terminal terminal, Verbosity verbosity)
    {
        if (verbosity != Verbosity.Quiet)
        {
            Shorten(warnings, verbosity).ForEach(warning => terminal.Note("warning: " + warning));
        }
    }

    private static List<string> Shorten(IReadOnlyList<string> lines, Verbosity verbosity) => lines.Count <= MostListed || verbosity == Verbosity.Verbose
        ? [.. lines]
        : [.. lines.Take(MostListed), $"and {lines.Count - MostListed} more, which --verbose and the result file show"];
}
