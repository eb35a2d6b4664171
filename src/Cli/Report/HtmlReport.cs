using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>One page that needs no network and runs no script. Its tables and plots are cut to a fixed size, whatever the network's.</summary>
internal sealed class HtmlReport
{
    private const int Format = 1;
    private const int MostRows = 10;
    private const int MostMessages = 50;

    private readonly HtmlWriter html;
    private readonly SolvedNetwork solved;
    private readonly OpfResult result;

    private HtmlReport(TextWriter text, Network network, OpfResult result)
    {
        html = new(text);
        solved = new(network, result);
        this.result = result;
    }

    public static void Write(TextWriter text, Network network, OpfResult result)
    {
        var report = new HtmlReport(text, network, result);
        report.WriteHead();
        report.WriteVerdict();
        report.WriteConvergence();
        report.WriteRegions();
        report.WriteProfiles();
        report.WriteLoadedLines();
        report.WriteBindingLimits();
        report.html.Markup("</body>\n</html>");
    }

    private void WriteHead()
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        html.Markup($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="{App.Name}, report format {Format}">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>
            {style.ReadToEnd()}</style>
            """);
        html.Element("title", $"{result.Case}: {ResultFile.Spell(result.Status)}");
        html.Markup("</head>\n<body>");
        html.Element("h1", result.Case);
        html.Note($"AC optimal power flow of {Summary.Size(result)}");
    }

    private void WriteVerdict()
    {
        string status = ResultFile.Spell(result.Status);
        html.Markup($"<div class=\"verdict {status}\"><p><strong>{status}</strong>: {HtmlWriter.Escape(Summary.Verdict(result))}.</p>");
        if (result.Message is { } message)
        {
            html.Element("p", message);
        }

        html.List(Shorten(result.Causes));
        html.Markup("</div>\n<dl>");
        foreach (var (label, value) in Summary.Rows(result))
        {
            html.Markup($"<div><dt>{HtmlWriter.Escape(label)}</dt><dd>{HtmlWriter.Escape(value)}</dd></div>");
        }

        html.Markup("</dl>");
        if (result.Warnings.Count > 0)
        {
            html.Element("h3", "Warnings");
            html.List(Shorten(result.Warnings));
        }
    }

    private void WriteConvergence()
    {
        html.Element("h2", "Convergence");
        if (result.History.Count == 0)
        {
            html.Note("The run ended before its first iteration.");
            return;
        }

        string stages = result.History.Any(step => step.Finish == 0) && result.History.Any(step => step.Finish > 0)
            ? " Shaded: whole-network Newton steps. Unshaded: ADMM rounds."
            : "";
        html.Markup("<div class=\"pair\">");
        html.Figure("Residuals", Plots.Residuals(result.History), "The worst mismatch, and the norm of the residual that the method drives to zero." + stages);
        html.Figure(Figures.ObjectiveName(result.Minimized), Plots.Objective(result), "An iterate that leaves load unmet can lie below the optimum." + stages);
        html.Markup("</div>");
    }

    private void WriteRegions()
    {
        html.Element("h2", "Regions and tie-lines");
        var map = new RegionMap(solved);
        html.Figure(Figures.Count(map.Regions.Count, "region"), map.Draw(), map.Legend + " Positions follow the connections, not geography.");
        if (map.Regions.Count > 1)
        {
            html.Table(
                [map.Regions.Count > MostRows ? $"The {MostRows} largest regions" : "Region", "Buses", "Tie-lines", "Load, MW", "Generation, MW"],
                map.Regions.OrderByDescending(region => region.Buses).Take(MostRows).OrderBy(region => region.Number).Select(region => new[]
                {
                    $"Region {region.Number}", $"{region.Buses}", $"{region.TieLines}", $"{region.LoadMw:F2}", $"{region.GenerationMw:F2}",
                }));
        }
    }

    private void WriteProfiles()
    {
        html.Element("h2", "Voltages and prices");
        html.Markup("<div class=\"pair\">");
        double[] limits = [solved.Buses.Min(each => each.Bus.MinVoltagePu), solved.Buses.Max(each => each.Bus.MaxVoltagePu)];
        WriteProfile("Voltage", "pu", bus => bus.VoltagePu, limits, " Dashed: the widest limits of any bus.");
        if (result.Status.IsSolution())
        {
            bool isCost = result.Minimized == OpfObjective.Cost;
            string caveat = result.Status == OpfStatus.Consensus ? " Prices at consensus are estimates." : "";
            WriteProfile(isCost ? "Nodal price" : "Marginal losses", isCost ? "$/MWh" : "MW per MW", bus => bus.Price, [], caveat);
        }
        else
        {
            html.Markup("<div>");
            html.Element("h3", "Nodal price");
            html.Note("A point that is no solution has no prices.");
            html.Markup("</div>");
        }

        html.Markup("</div>");
    }

    private void WriteProfile(string title, string unit, Func<BusResult, double> valueOf, double[] limits, string remark)
    {
        var buses = result.Buses.Where(bus => Plots.CanShow(valueOf(bus))).OrderBy(valueOf).ToList();
        string Extreme(BusResult bus) => $"{Figures.Amount(valueOf(bus))} {unit} at bus {solved.Label(bus.Id)}";
        string caption = buses is [] ? "No bus has a finite value." : $"From {Extreme(buses[0])} to {Extreme(buses[^1])}.{remark}";
        html.Figure(title, Plots.Profile(title, unit, [.. buses.Select(valueOf)], limits), caption);
    }

    private void WriteLoadedLines()
    {
        html.Element("h2", "Most loaded lines");
        var lines = solved.Branches.Select(line => (line.Solved, line.Branch.RatingMva, FlowMva: SolvedNetwork.FlowMva(line.Solved)));
        html.Note("By loading at the heavier end, then by flow.");
        html.Table(
            ["Line", "Flow, MVA", "Rating, MVA", "Loading", "Loss, MW"],
            lines.OrderByDescending(line => line.FlowMva / line.RatingMva).ThenByDescending(line => line.FlowMva).Take(MostRows).Select(line => new[]
            {
                solved.Label(line.Solved),
                $"{line.FlowMva:F2}",
                double.IsFinite(line.RatingMva) ? $"{line.RatingMva:F2}" : "none",
                double.IsFinite(line.RatingMva) ? $"{100 * line.FlowMva / line.RatingMva:F1}%" : "–",
                $"{line.Solved.FromMw + line.Solved.ToMw:0.000}",
            }));
    }

    private void WriteBindingLimits()
    {
        bool isSolution = result.Status.IsSolution();
        var groups = BindingLimits.Find(solved).Where(group => group.Limits.Count > 0).ToList();
        html.Element("h2", "Binding limits");
        html.Note(
            groups is [] ? "No limit is reached."
            : isSolution ? "A multiplier is the saving from relaxing the limit by one unit. The largest come first."
            : "The limits that this point reaches or exceeds.");
        foreach (var (title, unit, limits) in groups)
        {
            string[] headers = ["Where", "Side", $"Value, {unit}", $"Limit, {unit}", isSolution ? $"Multiplier, {Figures.ObjectiveUnit(result.Minimized)} per {unit}" : $"Excess, {unit}"];
            html.Element("h3", limits.Count > MostRows ? $"{title}: {MostRows} of {limits.Count}" : $"{title}: {limits.Count}");
            html.Table(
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
