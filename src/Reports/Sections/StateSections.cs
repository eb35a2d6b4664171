using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The sections on one state of the network.</summary>
/// <param name="html">The page.</param>
/// <param name="result">The whole result.</param>
/// <param name="solved">The state.</param>
/// <param name="stateName">What the titles call the state; null if there is no other.</param>
internal sealed class StateSections(HtmlWriter html, OpfResult result, SolvedNetwork solved, string? stateName)
{
    public void Write()
    {
        WriteRegions();
        WriteProfiles();
        WriteLoadedLines();
        WriteBindingLimits();
    }

    private void WriteTitle(string title) => html.Element("h2", stateName is null ? title : $"{title}, {stateName}");

    private void WriteRegions()
    {
        html.Element("h2", "Regions and tie-lines");
        var map = new RegionMap(solved);
        html.Figure(Figures.Count(map.Regions.Count, "region"), map.Draw(), map.Legend + " Positions follow the connections, not geography.");
        if (map.Regions.Count > 1)
        {
            html.Table(
                [map.Regions.Count > HtmlWriter.MostRows ? $"The {HtmlWriter.MostRows} largest regions" : "Region", "Buses", "Tie-lines", "Load, MW", "Generation, MW"],
                map.Regions.OrderByDescending(region => region.Buses).Take(HtmlWriter.MostRows).OrderBy(region => region.Number).Select(region => new[]
                {
                    $"Region {region.Number}", $"{region.Buses}", $"{region.TieLines}", $"{region.LoadMw:F2}", $"{region.GenerationMw:F2}",
                }));
        }
    }

    private void WriteProfiles()
    {
        WriteTitle("Voltages and prices");
        html.Markup("<div class=\"pair\">");
        double[] limits = [solved.Buses.Min(each => each.Bus.MinVoltagePu), solved.Buses.Max(each => each.Bus.MaxVoltagePu)];
        WriteProfile("Voltage", "pu", bus => bus.VoltagePu, limits, " Dashed: the widest limits of any bus.");
        if (result.Status.IsSolution())
        {
            bool isCost = result.Minimized == OpfObjective.Cost;
            string caveat = result.Status == OpfStatus.Consensus ? " Prices at consensus are estimates." : "";
            WriteProfile(isCost ? "Nodal price" : "Marginal losses", Figures.PriceUnit(result.Minimized), bus => bus.Price, [], caveat);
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
        var buses = solved.State.Buses.Where(bus => PlotFrame.CanShow(valueOf(bus))).OrderBy(valueOf).ToList();
        string Extreme(BusResult bus) => $"{Figures.Amount(valueOf(bus))} {unit} at bus {solved.Labels.Bus(bus.Id)}";
        string caption = buses is [] ? "No bus has a finite value." : $"From {Extreme(buses[0])} to {Extreme(buses[^1])}.{remark}";
        html.Figure(title, Plots.Profile(title, unit, [.. buses.Select(valueOf)], limits), caption);
    }

    private void WriteLoadedLines()
    {
        WriteTitle("Most loaded lines");
        var lines = solved.Branches.Select(line => (line.Solved, line.Branch.RatingMva, FlowMva: SolvedNetwork.FlowMva(line.Solved)));
        html.Note("By loading at the heavier end, then by flow.");
        html.Table(
            ["Line", "Flow, MVA", "Rating, MVA", "Loading", "Loss, MW"],
            lines.OrderByDescending(line => line.FlowMva / line.RatingMva).ThenByDescending(line => line.FlowMva).Take(HtmlWriter.MostRows).Select(line => new[]
            {
                solved.Labels.Branch(line.Solved.Row),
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
        WriteTitle("Binding limits");
        html.Note(
            groups is [] ? "No limit is reached."
            : isSolution ? "A multiplier is the saving from relaxing the limit by one unit. The largest come first."
            : "The limits that this point reaches or exceeds.");
        foreach (var (title, unit, limits) in groups)
        {
            string[] headers = ["Where", "Side", $"Value, {unit}", $"Limit, {unit}", isSolution ? $"Multiplier, {Figures.ObjectiveUnit(result.Minimized)} per {unit}" : $"Excess, {unit}"];
            var first = html.TitleOfFirst(title, [.. limits.OrderByDescending(limit => isSolution ? 0 : limit.Excess).ThenByDescending(limit => limit.Multiplier)]);
            html.Table(
                headers,
                first.Select(limit => new[]
                {
                    limit.Where, limit.IsUpper ? "upper" : "lower", $"{limit.Value:0.000}", $"{limit.Bound:0.000}", Figures.Small(isSolution ? limit.Multiplier : limit.Excess),
                }));
        }
    }
}
