using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The lines that a study adds to the summary, each with its label.</summary>
internal static class StudyRows
{
    /// <summary>A fixed few lines, whatever the study's size.</summary>
    public static IEnumerable<(string Label, string Value)> Totals(OpfResult result, Labels labels)
    {
        if (result.ImbalancePrice is not null)
        {
            yield return ("Imbalance", Imbalance(result));
            if (result.ImbalanceMw != 0)
            {
                yield return ("Objective", $"{Figures.Total(result.Objective, result)} with that price");
            }

            if (result.Periods.Count == 0 && new Shortage(result, labels.Network.BaseMva) is { Buses.Count: > 0 } shortage)
            {
                yield return ("Shortfall", shortage.Describe(labels));
            }
        }

        foreach (var row in result.Contingencies.Count > 0 ? Totals(new Security(result, labels.Network.BaseMva), result) : result.Periods.Count > 0 ? Totals(new(result.Periods), result, labels) : [])
        {
            yield return row;
        }

        if (result.Periods.Count == 0 && result.Storage.Count > 0)
        {
            yield return ("Storage", $"{Figures.Power(result.Storage.Sum(use => use.ChargeMw))} MW charging, {Figures.Power(result.Storage.Sum(use => use.DischargeMw))} MW discharging");
        }
    }

    public static string Imbalance(OpfResult result) => result.ImbalanceMw == 0
        ? result.Contingencies.All(state => state.Verified) ? "none" : "none in the states that were verified"
        : $"{Figures.Amount(result.ImbalanceMw)} {(result.Periods.Count > 0 ? "MWh and MVArh" : "MW and MVAr")} in all, priced at {result.ImbalancePrice:G6} {Figures.PriceUnit(result.Minimized)}";

    /// <summary>The states that need attention: the worst few of each kind, each with the first few limits in its way.</summary>
    public static List<(string Label, string Value)> Worst(OpfResult result, Labels labels, int mostStates, int mostCauses)
    {
        List<(string, string)> rows = [];
        var security = new Security(result, labels.Network.BaseMva);
        Add("Binding", security.Binding, state => [$"{Figures.Name(state.Name)}: {Figures.Objective(state.SecurityCost, result.Minimized)}"]);
        Add("Insecure", security.Insecure, state => Explained(Figures.Name(state.Name), state));
        Add("Cut off", security.Islanding, state => [$"{Figures.Name(state.Name)}: {Figures.Amount(state.LostLoadMw)} MW of load"]);
        Add("Unverified", security.Unverified, state => [Figures.Name(state.Name)]);
        Add("Shortfall", new Schedule(result.Periods).Short, period => Explained(Schedule.Label(period), period));
        return rows;

        IEnumerable<string> Explained(string name, StateResult state) =>
            Diagnosis.LimitsAmong(state.Causes).Take(mostCauses).Select(cause => "  " + cause).Prepend($"{name}: {Shortage.Describe(state, labels)}");

        void Add<T>(string label, List<T> states, Func<T, IEnumerable<string>> describe)
        {
            var lines = states.Take(mostStates).SelectMany(describe).Concat(states.Count > mostStates ? [$"and {states.Count - mostStates} more"] : []);
            rows.AddRange(lines.Select((line, index) => (index == 0 ? label : "", line)));
        }
    }

    private static IEnumerable<(string, string)> Totals(Security security, OpfResult result)
    {
        yield return ("Secure", security.Verdict);
        string binding = security.Binding.Count switch { 0 => "no contingency binds", 1 => "1 contingency binds", int count => $"{count} contingencies bind" };
        yield return ("Security", !result.Status.IsSolution() ? "its cost is not known without an optimum" : security.Premium is { } premium ? $"{premium}; {binding}" : binding);
        if (security.Islanding is [var worst, ..])
        {
            yield return ("Lost load", $"up to {Figures.Amount(worst.LostLoadMw)} MW, cut off by {Figures.Count(security.Islanding.Count, "contingency", "contingencies")} and not priced");
        }
    }

    private static IEnumerable<(string, string)> Totals(Schedule schedule, OpfResult result, Labels labels)
    {
        var peak = schedule.Periods.MaxBy(period => period.LoadMw)!;
        yield return ("Periods", $"{schedule.Periods.Count}, of {schedule.Hours:G6} h in all");
        yield return ("Load", $"from {Figures.Amount(schedule.Periods.Min(period => period.LoadMw))} MW to {Figures.Amount(peak.LoadMw)} MW in {Schedule.Label(peak)}");
        if (result.Status.IsSolution())
        {
            var (period, bus) = schedule.Periods.Select(each => (Period: each, Bus: each.Buses.MaxBy(state => state.Price)!)).MaxBy(top => top.Bus.Price);
            double least = schedule.Periods.Min(each => each.Buses.Min(state => state.Price));
            yield return ("Prices", $"from {Figures.Amount(least)} to {Figures.Amount(bus.Price)} {Figures.PriceUnit(result.Minimized)} at bus {labels.Bus(bus.Id)} in {Schedule.Label(period)}");
            if (schedule.Units().Select(unit => unit.BindingRamps).Where(count => count > 0).ToList() is { Count: > 0 } ramps)
            {
                yield return ("Ramps", $"bind {Figures.Count(ramps.Sum(), "time")}, on {Figures.Count(ramps.Count, "unit")}");
            }
        }

        if (schedule.Stores() is { Count: > 0 } stores)
        {
            yield return ("Storage", $"{Figures.Power(stores.Sum(store => store.ChargedMwh))} MWh charged, {Figures.Power(stores.Sum(store => store.DischargedMwh))} MWh discharged");
        }
    }
}
