namespace TwoLevelAdmm.Opf;

/// <summary>Reads costs from a CSV table: a row of coefficients for each unit, or a row for each point of its curve.</summary>
internal static class CostTable
{
    private const string Columns = "bus, id, and either c2, c1 and c0, or mw and cost";

    /// <summary>The headings of each column, in the order of <see cref="Column"/>.</summary>
    private static readonly string[][] Headings =
    [
        ["bus", "genbus"], ["id", "unit", "unitid", "genid"], ["c2", "quadratic"], ["c1", "linear", "price"], ["c0", "constant"], ["mw"], ["cost"],
    ];

    /// <summary>Any other heading may be a misspelt coefficient, and is refused.</summary>
    private static readonly string[] Remarks = ["name", "fuel", "type", "note", "notes", "comment", "comments", "remark", "remarks"];

    private enum Column
    {
        Bus,
        Id,
        Quadratic,
        Linear,
        Constant,
        Mw,
        Cost,
    }

    /// <summary>Each unit's row from 1, its cost, and the line of that.</summary>
    public static IEnumerable<(int Row, CostCurve Cost, int Line)> Read(ArraySegment<byte> utf8, EquipmentIndex index)
    {
        static bool IsKnown(string key) => Remarks.Contains(key) || Array.Exists(Headings, keys => keys.Contains(key));
        var table = HeadedTable.Find(utf8, IsKnown) ?? throw new ContentException($"this is no ROP file, and no line heads the columns of a cost table: {Columns}.");
        int[] columns = [.. Headings.Select(table.Column)];
        bool Has(Column column) => columns[(int)column] >= 0;
        if (table.Headings.Where((heading, k) => !columns.Contains(k) && !Remarks.Contains(HeadedTable.Key(heading))).FirstOrDefault() is { } unknown)
        {
            throw new ContentException($"the column '{ContentException.Excerpt(unknown)}' is not known, or repeats another. A cost table has {Columns}.", table.Line);
        }

        bool hasPoints = Has(Column.Mw), hasCoefficients = Has(Column.Quadratic) || Has(Column.Linear) || Has(Column.Constant);
        if (!Has(Column.Bus) || hasPoints != Has(Column.Cost) || hasPoints == hasCoefficients)
        {
            throw new ContentException($"a cost table must have the columns {Columns}.", table.Line);
        }

        if (!table.Rows.Any())
        {
            throw new ContentException($"there are no costs below the headings.", table.Line);
        }

        var numbers = new TableNumbers(table.Rows.SelectMany(row => columns[(int)Column.Quadratic..].Where(k => k >= 0).Select(k => row.Fields[k])), table.Separator);
        var rows = table.Rows.Select(row =>
        {
            string Cell(Column column) => Has(column) ? row.Fields[columns[(int)column]] : "";
            double Value(Column column) => Has(column) ? numbers.Read(Cell(column), table.Headings[columns[(int)column]], row.Line) : 0;
            int bus = TableNumbers.Whole(Cell(Column.Bus)) ?? throw new ContentException($"\"{ContentException.Excerpt(Cell(Column.Bus))}\" is not a bus number.", row.Line);
            return (Row: index.Unit(bus, Cell(Column.Id), row.Line), row.Line, Point: (Value(Column.Mw), Value(Column.Cost)), Terms: new[] { Value(Column.Quadratic), Value(Column.Linear), Value(Column.Constant) });
        });
        return hasPoints
            ? rows.GroupBy(row => row.Row).Select(unit => (unit.Key, CostCurve.PiecewiseLinear([.. unit.Select(row => row.Point)]), unit.First().Line))
            : rows.Select(row => (row.Row, CostCurve.Polynomial(row.Terms), row.Line));
    }
}
