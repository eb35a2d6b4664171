using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The tables with a row for each bus or item of equipment: those of the base state, or of every period in turn.</summary>
internal static class EquipmentTables
{
    public static IEnumerable<Table> All =>
    [
        Of(ResultFileLayout.Buses.Name, ResultFileLayout.Buses.Fields, state => state.Buses.Select(ResultFileLayout.Buses.ToRow), hasBusName: true),
        .. Device.Listed.Select(kind => Of(kind.Key, kind.Fields, kind.Rows, hasBusName: false) with { Applies = result => kind.IsAlwaysWritten || kind.CountIn(result) > 0 }),
    ];

    // The buses' names have a fixed place, before the columns that only some results have.
    private static Table Of(string key, ResultField[] fields, Func<StateResult, IEnumerable<double[]>> rowsOf, bool hasBusName) => new(
        key.ToLowerInvariant() + ".csv",
        Table.HeadingsOf(fields) + (hasBusName ? ",name" : ""),
        (csv, network, result) =>
        {
            var busNames = hasBusName ? NameColumn.OfBusNames(network) : null;
            var names = Array.FindAll(NameColumn.Of(network, key), column => column.Name != busNames?.Name);
            var (fixedCount, count) = (fields.Count(column => column.Applies is null), ResultField.In(result, fields).Length);
            string[] periodHeadings = result.Periods.Count > 0 ? ["period", "label"] : [];
            Array.ForEach([.. fields[fixedCount..count].Select(column => column.Name), .. names.Select(column => column.Name), .. periodHeadings], heading => csv.Word(heading));
            csv.EndRow();

            IEnumerable<StateResult> states = result.Periods.Count > 0 ? result.Periods : [result];
            foreach (var (index, state) in states.Index())
            {
                foreach (double[] row in rowsOf(state))
                {
                    csv.Numbers(row.AsSpan(..fixedCount));
                    if (busNames is not null)
                    {
                        csv.Text(busNames.For(row));
                    }

                    csv.Numbers(row.AsSpan(fixedCount..count));
                    Array.ForEach(names, column => csv.Text(column.For(row)));
                    (state is PeriodResult period ? csv.Numbers(index + 1).Text(period.Label) : csv).EndRow();
                }
            }
        });
}
