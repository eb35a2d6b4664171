using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The sections on a schedule over time, and on the stores of a single period.</summary>
internal sealed class ScheduleSection(HtmlWriter html, OpfResult result, Labels labels)
{
    private const int MostStorePlots = 6;

    private readonly Schedule _schedule = new(result.Periods);
    private readonly TimePlots _plots = new([.. result.Periods.Select(period => period.Label)]);

    public void Write()
    {
        if (result.Periods.Count == 0)
        {
            WriteLoneStores();
            return;
        }

        html.Element("h2", "Schedule");
        if (_plots.Run > 1)
        {
            html.Note($"Each point is the mean of {_plots.Run} periods, and a band spans their least and greatest values.");
        }

        var units = _schedule.Units();
        html.SideBySide(() => WritePlots(units));
        var first = html.TitleOfFirst("Units, by how much they move", units);
        html.Note("Movement adds up the rises and falls. A ramp's multiplier is the saving from one more MW of it.");
        html.Table(
            ["Unit", "Least, MW", "Greatest, MW", "Movement, MW", "Ramps that bind", "Largest multiplier"],
            first.Select(unit => new[]
            {
                labels.Unit(unit.Row), Fixed(unit.Mw.Min()), Fixed(unit.Mw.Max()), Fixed(unit.MovementMw),
                Priced($"{unit.BindingRamps}"), Priced(unit.BindingRamps > 0 ? Figures.Small(unit.RampMultipliers.Max()) : "–"),
            }));
        WriteStores(_schedule.Stores());
    }

    // Adding zero turns a rounded −0 into 0.
    private static string Fixed(double value) => $"{Math.Round(value, 2) + 0.0:F2}";

    /// <summary>A figure that only a solution has.</summary>
    private string Priced(string figure) => result.Status.IsSolution() ? figure : "–";

    private void WritePlots(List<UnitCourse> units)
    {
        string name = Figures.ObjectiveName(result.Minimized);
        html.Figure("Load", _plots.Band("load", "MW", _schedule.Course(period => period.LoadMw)), "The fixed load of the whole network.");
        html.Figure(name, _plots.Band("period-cost", Figures.ObjectiveUnit(result.Minimized), _schedule.Course(period => period.Cost)), "In each period, without the price of imbalance.");
        if (result.Status.IsSolution())
        {
            double[] Prices(Func<IEnumerable<double>, double> summarize) => _schedule.Course(period => summarize(period.Buses.Select(bus => bus.Price)));
            html.Figure(
                "Prices",
                _plots.Band("prices", Figures.PriceUnit(result.Minimized), Prices(Enumerable.Average), Prices(Enumerable.Min), Prices(Enumerable.Max)),
                "The mean over the buses, in a band from the lowest to the highest.");
        }

        html.Figure(
            "The units that move most",
            _plots.Lines("units", "MW", [.. units.Take(TimePlots.MostLines).Select(unit => ($"Gen. {unit.Row}", unit.Mw))]),
            "Active output. The table below says where each is.");
        if (_schedule.Short.Count > 0)
        {
            html.Figure("Imbalance", _plots.Band("imbalance", "MW", _schedule.Course(period => period.ImbalanceMw)), "The sizes of the buses' active and reactive imbalance, added up.");
        }
    }

    private void WriteStores(List<StoreCourse> stores)
    {
        if (stores.Count == 0)
        {
            return;
        }

        html.Element("h2", "Storage");
        var shown = html.TitleOfFirst("Stores, by what they deliver", stores, MostStorePlots * TimePlots.MostLines);
        html.Table(
            ["Store", "Capacity, MWh", "At first, MWh", "Charged, MWh", "Discharged, MWh", "At last, MWh"],
            shown.Select(store => new[]
            {
                labels.Store(store.Row), Fixed(labels.Network.Storage[store.Row - 1].CapacityMwh), Fixed(labels.Network.Storage[store.Row - 1].EnergyMwh),
                Fixed(store.ChargedMwh), Fixed(store.DischargedMwh), Fixed(store.Uses[^1].EnergyMwh),
            }));
        html.SideBySide(() =>
        {
            foreach (var (index, group) in shown.Chunk(TimePlots.MostLines).Index())
            {
                html.Figure("Stored energy", StorePlot($"energy-{index + 1}-", "MWh", group, use => use.EnergyMwh), "At the end of each period.");
            }

            if (result.Status.IsSolution())
            {
                html.Figure(
                    "Value of stored energy",
                    StorePlot("energy-value", Figures.PriceUnit(result.Minimized), shown.Take(TimePlots.MostLines), use => use.EnergyValue),
                    "The saving from one more MWh in the store.");
            }
        });
    }

    private Svg StorePlot(string id, string unit, IEnumerable<StoreCourse> stores, Func<StoreResult, double> valueOf) =>
        _plots.Lines(id, unit, [.. stores.Select(store => ($"Store {store.Row}", store.Uses.Select(valueOf).ToArray()))]);

    private void WriteLoneStores()
    {
        if (result.Storage.Count > 0)
        {
            html.Element("h2", "Storage");
            var first = html.TitleOfFirst("Stores, by their power", [.. result.Storage.OrderByDescending(use => Math.Abs(use.Mw))]);
            html.Table(
                ["Store", "Charge, MW", "Discharge, MW", "Energy left, MWh", $"Its value, {Figures.PriceUnit(result.Minimized)}"],
                first.Select(use => new[] { labels.Store(use.Row), Fixed(use.ChargeMw), Fixed(use.DischargeMw), Fixed(use.EnergyMwh), Priced(Fixed(use.EnergyValue)) }));
        }
    }
}
