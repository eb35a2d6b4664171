using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The report. Its tables and plots are cut to a fixed size, whatever the network's or the study's.</summary>
internal sealed class ReportPage
{
    private const int Format = 1;
    private const int MostMessages = 50;

    private readonly HtmlWriter _html;
    private readonly OpfResult _result;
    private readonly Labels _labels;

    private ReportPage(TextWriter text, Network network, OpfResult result) => (_html, _result, _labels) = (new(text), result, new(network));

    public static void Write(TextWriter text, Network network, OpfResult result, OpfStudy? study)
    {
        var (shown, shownName) = ShownState(network, result, study);
        var page = new ReportPage(text, network, result);
        page.WriteHead();
        page.WriteVerdict();
        new ShortfallSection(page._html, result, page._labels).Write();
        new SecuritySection(page._html, result, page._labels, study).Write();
        new ScheduleSection(page._html, result, page._labels).Write();
        ConvergenceSection.Write(page._html, result);
        new StateSections(page._html, result, shown, shownName).Write();
        page._html.Markup("</body>\n</html>");
    }

    private static (SolvedNetwork Solved, string? Name) ShownState(Network network, OpfResult result, OpfStudy? study)
    {
        if (result.Periods.Count == 0)
        {
            return (new(network, result), result.Contingencies.Count > 0 ? "in the base state" : null);
        }

        int index = new Schedule(result.Periods).Hardest;
        return (new(study?.Periods.ElementAtOrDefault(index)?.Apply(network) ?? network, result.Periods[index]), "in " + Schedule.Label(result.Periods[index]));
    }

    private void WriteHead()
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        _html.Markup($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="tladmm, report format {Format}">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            {style.ReadToEnd()}</style>
            """);
        _html.Element("title", $"{_result.Case}: {ResultFile.Spell(_result.Status)}");
        _html.Markup("</head>\n<body>");
        _html.Element("h1", _result.Case);
        _html.Note($"AC optimal power flow of {Headline.Size(_result, _labels)}");
    }

    private void WriteVerdict()
    {
        string status = ResultFile.Spell(_result.Status);
        _html.Markup($"<div class=\"verdict {status}{(Headline.HasReservation(_result) ? " reserved" : "")}\"><p><strong>{status}</strong>: {HtmlWriter.Escape(Headline.Verdict(_result))}.</p>");
        if (_result.Message is { } message)
        {
            _html.Element("p", message);
        }

        // The causes of a solution's imbalance stand beside its shortfalls.
        _html.List(ShortfallSection.HoldsCauses(_result) || Headline.RepeatsPeriods(_result) ? [] : Shorten(_result.Causes));
        _html.Markup("</div>\n<dl>");
        foreach (var (label, value) in Headline.Rows(_result, _labels))
        {
            _html.Markup($"<div><dt>{HtmlWriter.Escape(label)}</dt><dd>{HtmlWriter.Escape(value)}</dd></div>");
        }

        _html.Markup("</dl>");
        if (_result.Warnings.Count > 0)
        {
            _html.Element("h3", "Warnings");
            _html.List(Shorten(_result.Warnings));
        }
    }

    private static IReadOnlyList<string> Shorten(IReadOnlyList<string> lines) =>
        lines.Count <= MostMessages ? lines : [.. lines.Take(MostMessages), $"And {lines.Count - MostMessages} more, which the result file holds."];
}
