using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The section on who goes short in the base state or in a period, and the limits behind that.</summary>
internal sealed class ShortfallSection(HtmlWriter html, OpfResult result, Labels labels)
{
    private const int MostCauses = 5;
    private const int NamedBuses = 3;

    /// <summary>Whether the result's own causes belong here.</summary>
    public static bool HoldsCauses(OpfResult result) => result is { ImbalancePrice: not null, Periods.Count: 0, Causes.Count: > 0 } && result.Status.IsSolution();

    /// <summary>A state's imbalance in a sentence, and the first of the limits in its way.</summary>
    public static void WriteState(HtmlWriter html, string name, StateResult state, Labels labels)
    {
        html.Markup($"<div class=\"state\"><p><strong>{HtmlWriter.Escape(name)}</strong>: {HtmlWriter.Escape(Shortage.Describe(state, labels, NamedBuses))}.</p>");
        var limits = Diagnosis.LimitsAmong(state.Causes);
        html.List(limits.Count > MostCauses ? [.. limits.Take(MostCauses), $"And {limits.Count - MostCauses} more, which the tables hold."] : limits);
        html.Markup("</div>");
    }

    public void Write()
    {
        if (result.ImbalancePrice is null)
        {
            return;
        }

        if (result.Periods.Count > 0)
        {
            WritePeriods(new(result.Periods));
        }
        else if (new Shortage(result, labels.Network.BaseMva) is var shortage && (shortage.Buses.Count > 0 || HoldsCauses(result)))
        {
            WriteBuses(shortage);
        }
    }

    private void WriteBuses(Shortage shortage)
    {
        html.Element("h2", "Shortfalls");
        var first = html.TitleOfFirst("Buses out of balance", shortage.Buses);
        html.Note("A shortfall is demand that is not served. An excess is negative.");
        html.Table(
            ["Where", "Short, MW", "Load, MW", "Short, MVAr", "Load, MVAr"],
            first.Select(bus => new[]
            {
                $"Bus {labels.Bus(bus.Id)}", $"{bus.ShortMw:0.000}", $"{labels.Find(bus.Id)?.LoadMw:0.000}", $"{bus.ShortMvar:0.000}", $"{labels.Find(bus.Id)?.LoadMvar:0.000}",
            }));
        if (HoldsCauses(result) && Diagnosis.LimitsAmong(result.Causes) is { Count: > 0 } limits)
        {
            html.List(html.TitleOfFirst("The limits in the way", limits));
        }
    }

    private void WritePeriods(Schedule schedule)
    {
        if (schedule.Short is { Count: > 0 } periods)
        {
            html.Element("h2", "Shortfalls");
            html.TitleOfFirst("Periods out of balance", periods).ForEach(period => WriteState(html, "In " + Schedule.Label(period), period, labels));
        }
    }
}
