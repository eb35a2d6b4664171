using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The tables on a run as a whole, and on its states.</summary>
internal static class RunTables
{
    private const int Format = 1;

    public static IEnumerable<Table> All =>
    [
        new("history.csv", Table.HeadingsOf(ResultFileLayout.History.Fields), (csv, _, result) =>
            WriteRows(csv, result.History, step => csv.Numbers(ResultFileLayout.History.ToRow(step)))),
        new("summary.csv", "format,case,method,status,message,minimized,objective,lowerBound,regions,tieLines," + Table.HeadingsOf(ResultFileLayout.Violation.Fields), WriteSummary),
        new("contingencies.csv", "name,verified,binding," + Table.HeadingsOf(ResultFileLayout.Contingencies.Fields), (csv, _, result) =>
            WriteRows(csv, result.Contingencies, state => csv.Text(state.Name).Flag(state.Verified).Flag(state.Binding)
                .Numbers(ResultFileLayout.Contingencies.ToRow(state.Verified ? state : state with { ImbalanceMw = double.NaN }))))
        {
            Applies = result => result.Contingencies.Count > 0,
        },
        new("periods.csv", "period,label," + Table.HeadingsOf(ResultFileLayout.Periods.Fields), (csv, _, result) =>
            WriteRows(csv, result.Periods.Index(), each => csv.Numbers(each.Index + 1).Text(each.Item.Label).Numbers(ResultFileLayout.Periods.ToRow(each.Item))))
        {
            Applies = result => result.Periods.Count > 0,
        },
        new("shortfalls.csv", "contingency,period,bus,name,shortMw,shortMvar", WriteShortfalls) { Applies = result => result.ImbalancePrice is not null },
        new("causes.csv", "contingency,period,cause", (csv, _, result) =>
            WriteRows(csv, States(result).SelectMany(each => each.State.Causes.Select(cause => (each, cause))), row => Begin(csv, row.each).Text(row.cause)))
        {
            Applies = result => result.ImbalancePrice is not null || result.Periods.Count > 0,
        },
    ];

    private static void WriteSummary(CsvWriter csv, Network network, OpfResult result)
    {
        bool hasMore = result.ImbalancePrice is not null || result.Periods.Count > 0 || result.StartObjectives.Count > 1;
        (hasMore ? csv.Word("cost,imbalanceMw,imbalancePrice,secure,plainObjective,starts") : csv).EndRow();
        csv.Numbers(Format).Text(result.Case).Word(result.Method).Word(ResultFile.Spell(result.Status)).Text(result.Message).Word(ResultFile.Spell(result.Minimized))
            .Numbers(result.Objective, result.LowerBound ?? double.NaN, result.Regions, result.TieLines).Numbers(ResultFileLayout.Violation.ToRow(result.Violation));
        if (hasMore)
        {
            csv.Numbers(result.Cost, result.ImbalanceMw, result.ImbalancePrice ?? double.NaN).Flag(result.Secure)
                .Numbers(result.PlainObjective ?? double.NaN, Math.Max(1, result.StartObjectives.Count));
        }

        csv.EndRow();
    }

    private static void WriteShortfalls(CsvWriter csv, Network network, OpfResult result)
    {
        var labels = new Labels(network);
        WriteRows(
            csv,
            States(result).Where(each => each.State is not OpfResult || result.Periods.Count == 0)
                .SelectMany(each => new Shortage(each.State, network.BaseMva).Buses.Select(bus => (each, bus))),
            row => Begin(csv, row.each).Numbers(row.bus.Id).Text(labels.Find(row.bus.Id)?.Name).Numbers(row.bus.ShortMw, row.bus.ShortMvar));
    }

    /// <summary>The result itself, then its states. Only a period has a number.</summary>
    private static IEnumerable<(StateResult State, double Period)> States(OpfResult result) =>
        [(result, double.NaN), .. result.Contingencies.Select(state => ((StateResult)state, double.NaN)), .. result.Periods.Select((period, index) => ((StateResult)period, index + 1.0))];

    private static CsvWriter Begin(CsvWriter csv, (StateResult State, double Period) place) => csv.Text((place.State as ContingencyResult)?.Name).Numbers(place.Period);

    private static void WriteRows<T>(CsvWriter csv, IEnumerable<T> items, Func<T, CsvWriter> writeCells)
    {
        csv.EndRow();
        foreach (var item in items)
        {
            writeCells(item).EndRow();
        }
    }
}
