namespace TwoLevelAdmm.Opf;

/// <summary>What all of a case's tables have in common.</summary>
internal static class TableCells
{
    public delegate void RowWriter<in T>(T item, Span<double> row);

    public static bool IsInService(MatlabMatrix table, int row, int column, string item) =>
        double.IsNaN(table[row, column]) ? throw new ContentException($"{item} row {row + 1}: the status is NaN.", table.LineOf(row)) : table[row, column] > 0;

    public static int Whole(MatlabMatrix table, int row, int column, string item, string what, bool isUsed)
    {
        double value = table[row, column];
        return (int)value == value ? (int)value
            : isUsed ? throw new ContentException($"{item} row {row + 1}: the {what} is {value}, but must be a whole number up to {int.MaxValue}.", table.LineOf(row))
            : 0;
    }

    public static MatlabMatrix Table<T>(IReadOnlyList<T> items, int columns, RowWriter<T> write)
    {
        var table = new MatlabMatrix(items.Count, columns, new double[items.Count * columns]);
        for (int k = 0; k < items.Count; k++)
        {
            write(items[k], table.Row(k));
        }

        return table;
    }

    /// <summary>Keeps the input columns, and any beyond the standard ones. Earlier results give way to zeros.</summary>
    public static MatlabMatrix Widen(MatlabMatrix table, int inputColumns, int solvedColumns)
    {
        int columns = Math.Max(table.Columns, solvedColumns);
        var wide = new MatlabMatrix(table.Rows, columns, new double[table.Rows * columns]);
        for (int k = 0; k < table.Rows; k++)
        {
            table.Row(k).CopyTo(wide.Row(k));
            wide.Row(k)[inputColumns..solvedColumns].Clear();
        }

        return wide;
    }

    /// <summary>Sets a column that is also a starting point, and so must stay finite after a failed run.</summary>
    public static void SetState(Span<double> row, int column, double value) => row[column] = double.IsFinite(value) ? value : row[column];

    public static MatlabCells Names(string?[] names) => new(names.Length, 1, [.. names.Select(name => new MatlabText(name ?? ""))]);
}
