using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The section on how the run went.</summary>
internal static class ConvergenceSection
{
    public static void Write(HtmlWriter html, OpfResult result)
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
        html.Figure(Figures.TotalName(result), Plots.Objective(result), "An iterate that leaves load unmet can lie below the optimum." + stages);
        html.Markup("</div>");
        if (result.StartObjectives.Count > 1)
        {
            WriteStarts(html, result);
        }
    }

    private static void WriteStarts(HtmlWriter html, OpfResult result)
    {
        double best = result.StartObjectives.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
        var first = html.TitleOfFirst("Starting points", [.. result.StartObjectives.Index().OrderBy(start => double.IsFinite(start.Item) ? start.Item : double.MaxValue)]);
        html.Note("Each ends at a local optimum, and the cheapest that passes the check is kept. A cheaper one may exist.");
        html.Table(
            ["Start", $"Objective, {Figures.TotalUnit(result)}", "Above the best"],
            first.Select(start => double.IsFinite(start.Item)
                ? new[] { $"Start {start.Index + 1}", Figures.Amount(start.Item), Figures.Power(start.Item - best) + Figures.Share(start.Item - best, best) }
                : [$"Start {start.Index + 1}", "no solution", "–"]));
    }
}
