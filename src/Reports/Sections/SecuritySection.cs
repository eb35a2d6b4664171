using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The section on contingencies: what security costs, and where it is not reached.</summary>
internal sealed class SecuritySection(HtmlWriter html, OpfResult result, Labels labels, OpfStudy? study)
{
    private const int MostLostItems = 3;

    private readonly Security _security = new(result, labels.Network.BaseMva);

    public void Write()
    {
        if (_security.Count == 0)
        {
            return;
        }

        html.Element("h2", "Contingencies");
        html.Note(
            $"Of {_security.Count}: {_security.Count - _security.Unverified.Count} verified on the full AC equations, {_security.Binding.Count} binding, "
            + $"{_security.Insecure.Count} insecure and {_security.Islanding.Count} cutting off load. After each, units may be redispatched within their limits.");
        html.SideBySide(WritePlots);
        if (_security.Insecure.Count > 0)
        {
            var first = html.TitleOfFirst("Insecure", _security.Insecure);
            html.Note("Imbalance is left after these, even with redispatch.");
            first.ForEach(state => ShortfallSection.WriteState(html, Label(state), state, labels));
        }

        WriteTable("Binding", _security.Binding, "They hold the base dispatch back.", $"Share of the cost, {Figures.ObjectiveUnit(result.Minimized)}", state => state.SecurityCost);
        WriteTable("Cutting off load", _security.Islanding, "Buses cut off from their island leave the state. Their load is not priced.", "Lost load, MW", state => state.LostLoadMw);
        if (_security.Unverified.Count > 0)
        {
            var first = html.TitleOfFirst("Not verified", _security.Unverified);
            html.Note("No state was found after these, so the dispatch may not survive them.");
            html.List(first.ConvertAll(Label));
        }
    }

    private void WritePlots()
    {
        if (_security.Binding.Count > 0)
        {
            WriteBars("What security costs", Figures.ObjectiveUnit(result.Minimized), isFault: false, _security.Binding, state => state.SecurityCost, "Each binding contingency's share of the base state's cost over the plain optimum.");
        }

        if (_security.Insecure.Count > 0)
        {
            WriteBars("Imbalance left", "MW", isFault: true, _security.Insecure, state => state.ImbalanceMw, "The sizes of the buses' active and reactive imbalance, added up.");
        }

        if (_security.Insecure.Count > HtmlWriter.MostRows)
        {
            html.Figure(
                "All insecure contingencies",
                Plots.Ranking("imbalance-ranking", "MW", [.. _security.Insecure.Select(state => state.ImbalanceMw)]),
                $"The imbalance after each of the {_security.Insecure.Count}.");
        }
    }

    private void WriteBars(string title, string unit, bool isFault, List<ContingencyResult> states, Func<ContingencyResult, double> valueOf, string caption) => html.Figure(
        title,
        Bars.Draw(title, unit, isFault, [.. states.Take(HtmlWriter.MostRows).Select(state => (state.Name, valueOf(state)))]),
        states.Count > HtmlWriter.MostRows ? $"{caption} The largest {HtmlWriter.MostRows} of {states.Count}." : caption);

    private void WriteTable(string title, List<ContingencyResult> states, string note, string heading, Func<ContingencyResult, double> valueOf)
    {
        if (states.Count > 0)
        {
            var first = html.TitleOfFirst(title, states);
            html.Note(note);
            html.Table(["Contingency", heading, "Imbalance, MW"], first.Select(state => new[] { Label(state), $"{valueOf(state):F2}", state.Verified ? $"{state.ImbalanceMw:F2}" : "not known" }));
        }
    }

    /// <summary>A contingency's name, with what it loses if the study is at hand.</summary>
    private string Label(ContingencyResult state)
    {
        string name = Figures.Name(state.Name);
        var contingency = study?.Contingencies.FirstOrDefault(each => each.Name == state.Name);
        string[] lost = contingency is null ? [] : [.. contingency.Branches.Select(labels.Branch), .. contingency.Generators.Select(labels.Unit)];
        return lost switch
        {
            [] => name,
            [var only] when only.StartsWith(name + ",", StringComparison.OrdinalIgnoreCase) || only.StartsWith(name + " at ", StringComparison.OrdinalIgnoreCase) => only,
            _ => $"{name} – {string.Join("; ", lost.Take(MostLostItems))}{(lost.Length > MostLostItems ? $"; and {lost.Length - MostLostItems} more" : "")}",
        };
    }
}
