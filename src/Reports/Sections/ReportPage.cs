using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The report. Its tables and plots are cut to a fixed size, whatever the network's.</summary>
internal sealed class ReportPage
{
    private const int Format = 1;
    private const int MostRows = 10;
    private const int MostMessages = 50;

    private readonly HtmlWriter _html;
    private readonly SolvedNetwork _solved;
    private readonly OpfResult _result;

    private ReportPage(TextWriter text, Network network, OpfResult result)
    {
        _html = new(text);
        _solved = new(network, result);
        _result = result;
    }

    public static void Write(TextWriter text, Network network, OpfResult result)
    {
        var report = new ReportPage(text, network, result);
        report.WriteHead();
        report.WriteVerdict();
        report.WriteConvergence();
        report.WriteRegions();
        report.WriteProfiles();
        report.WriteLoadedLines();
        report.WriteBindingLimits();
        report._html.Markup("</body>\n</html>");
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
        _html.Note($"AC optimal power flow of {Headline.Size(_result)}");
    }

    private void WriteVerdict()
    {
        string status = ResultFile.Spell(_result.Status);
        _html.Markup($"<div class=\"verdict {status}\"><p><strong>{status}</strong>: {HtmlWriter.Escape(Headline.Verdict(_result))}.</p>");
        if (_result.Message is { } message)
        {
            _html.Element("p", message);
        }

        _html.List(Shorten(_result.Causes));
        _html.Markup("</div>\n<dl>");
        foreach (var (label, value) in Headline.Rows(_result))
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

    private void WriteConvergence()
    {
        _html.Element("h2", "Convergence");
        if (_result.History.Count == 0)
        {
            _html.Note("The run ended before its first iteration.");
            return;
        }

        string stages = _result.History.Any(step => step.Finish == 0) && _result.History.Any(step => step.Finish > 0)
            ? " Shaded: whole-network Newton steps. Unshaded: ADMM rounds."
            : "";
        _html.Markup("<div class=\"pair\">");
        _html.Figure("Residuals", Plots.Residuals(_result.History), "The worst mismatch, and the norm of the residual that the method drives to zero." + stages);
        _html.Figure(Figures.ObjectiveName(_result.Minimized), Plots.Objective(_result), "An iterate that leaves load unmet can lie below the optimum." + stages);
        _html.Markup("</div>");
    }

    private void WriteRegions()
    {
        _html.Element("h2", "Regions and tie-lines");
        var map = new RegionMap(_solved);
        _html.Figure(Figures.Count(map.Regions.Count, "region"), map.Draw(), map.Legend + " Positions follow the connections, not geography.");
        if (map.Regions.Count > 1)
        {
            _html.Table(
                [map.Regions.Count > MostRows ? $"The {MostRows} largest regions" : "Region", "Buses", "Tie-lines", "Load, MW", "Generation, MW"],
                map.Regions.OrderByDescending(region => region.Buses).Take(MostRows).OrderBy(region => region.Number).Select(region => new[]
                {
                    $"Region {region.Number}", $"{region.Buses}", $"{region.TieLines}", $"{region.LoadMw:F2}", $"{region.GenerationMw:F2}",
                }));
        }
    }

    private void WriteProfiles()
    {
        _html.Element("h2", "Voltages and prices");
        _html.Markup("<div class=\"pair\">");
        double[] limits = [_solved.Buses.Min(each => each.Bus.MinVoltagePu), _solved.Buses.Max(each => each.Bus.MaxVoltagePu)];
        WriteProfile("Voltage", "pu", bus => bus.VoltagePu, limits, " Dashed: the widest limits of any bus.");
        if (_result.Status.IsSolution())
        {
            bool isCost = _result.Minimized == OpfObjective.Cost;
            string caveat = _result.Status == OpfStatus.Consensus ? " Prices at consensus are estimates." : "";
            WriteProfile(isCost ? "Nodal price" : "Marginal losses", isCost ? "$/MWh" : "MW per MW", bus => bus.Price, [], caveat);
        }
        else
        {
            _html.Markup("<div>");
            _html.Element("h3", "Nodal price");
            _html.Note("A point that is no solution has no prices.");
            _html.Markup("</div>");
        }

        _html.Markup("</div>");
    }

    private void WriteProfile(string title, string unit, Func<BusResult, double> valueOf, double[] limits, string remark)
    {
        var buses = _result.Buses.Where(bus => Plots.CanShow(valueOf(bus))).OrderBy(valueOf).ToList();
        string Extreme(BusResult bus) => $"{Figures.Amount(valueOf(bus))} {unit} at bus {_solved.Label(bus.Id)}";
        string caption = buses is [] ? "No bus has a finite value." : $"From {Extreme(buses[0])} to {Extreme(buses[^1])}.{remark}";
        _html.Figure(title, Plots.Profile(title, unit, [.. buses.Select(valueOf)], limits), caption);
    }

    private void WriteLoadedLines()
    {
        _html.Element("h2", "Most loaded lines");
        var lines = _solved.Branches.Select(line => (line.Solved, line.Branch.RatingMva, FlowMva: SolvedNetwork.FlowMva(line.Solved)));
        _html.Note("By loading at the heavier end, then by flow.");
        _html.Table(
            ["Line", "Flow, MVA", "Rating, MVA", "Loading", "Loss, MW"],
            lines.OrderByDescending(line => line.FlowMva / line.RatingMva).ThenByDescending(line => line.FlowMva).Take(MostRows).Select(line => new[]
            {
                _solved.Label(line.Solved),
                $"{line.FlowMva:F2}",
                double.IsFinite(line.RatingMva) ? $"{line.RatingMva:F2}" : "none",
                double.IsFinite(line.RatingMva) ? $"{100 * line.FlowMva / line.RatingMva:F1}%" : "–",
                $"{line.Solved.FromMw + line.Solved.ToMw:0.000}",
            }));
    }

    private void WriteBindingLimits()
    {
        bool isSolution = _result.Status.IsSolution();
        var groups = BindingLimits.Find(_solved).Where(group => group.Limits.Count > 0).ToList();
        _html.Element("h2", "Binding limits");
        _html.Note(
            groups is [] ? "No limit is reached."
            : isSolution ? "A multiplier is the saving from relaxing the limit by one unit. The largest come first."
            : "The limits that this point reaches or exceeds.");
        foreach (var (title, unit, limits) in groups)
        {
            string[] headers = ["Where", "Side", $"Value, {unit}", $"Limit, {unit}", isSolution ? $"Multiplier, {Figures.ObjectiveUnit(_result.Minimized)} per {unit}" : $"Excess, {unit}"];
            _html.Element("h3", limits.Count > MostRows ? $"{title}: {MostRows} of {limits.Count}" : $"{title}: {limits.Count}");
            _html.Table(
                headers,
                limits.OrderByDescending(limit => isSolution ? 0 : limit.Excess).ThenByDescending(limit => limit.Multiplier).Take(MostRows).Select(limit => new[]
                {
                    limit.Where, limit.IsUpper ? "upper" : "lower", $"{limit.Value:0.000}", $"{limit.Bound:0.000}", Figures.Small(isSolution ? limit.Multiplier : limit.Excess),
                }));
        }
    }

    private static IReadOnlyList<string> Shorten(IReadOnlyList<string> lines) =>
        lines.Count <= MostMessages ? lines : [.. lines.Take(MostMessages), $"And {lines.Count - MostMessages} more, which the result file holds."];
}
