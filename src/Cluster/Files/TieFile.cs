using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Reads a table of tie-lines. As in a MATPOWER case, a rating or a tap of 0 means none, and so do angle limits of ±360° or of 0 and 0.</summary>
internal static class TieFile
{
    private const int EndColumns = 4, RequiredColumns = 6;

    private static readonly string[] Columns = ["from_region", "from_bus", "to_region", "to_bus", .. TieList.Quantities];
    private static readonly string[] Keys = Array.ConvertAll(Columns, HeadedTable.Key);

    /// <exception cref="InputException">The bytes are no such table.</exception>
    public static TieList Read(byte[] bytes, string name) => InputFile.Parse(new MemoryStream(bytes), name, content =>
    {
        var table = HeadedTable.Find(InputText.ToUtf8(content), Keys.Contains) ?? throw new ContentException($"no line heads the columns {string.Join(", ", Columns[..RequiredColumns])}.");
        if (table.Headings.Find(heading => HeadedTable.Key(heading) is not ("" or "name") and var key && !Keys.Contains(key)) is { } unknown)
        {
            throw new ContentException($"there is no column '{ContentException.Excerpt(unknown)}'. The columns are {string.Join(", ", Columns)} and name.", table.Line);
        }

        int[] places = Array.ConvertAll(Keys, key => table.Column(key));
        if (Array.IndexOf(places, -1) is >= 0 and < RequiredColumns and var missing)
        {
            throw new ContentException($"the column {Columns[missing]} is missing.", table.Line);
        }

        (int Line, string[] Cells)[] rows = [.. table.Rows.Select(row => (row.Line, Array.ConvertAll(places, place => place < 0 ? "" : row.Fields[place])))];
        var numbers = new TableNumbers(rows.SelectMany(row => row.Cells[EndColumns..]), table.Separator);
        return rows is [] ? throw new ContentException($"no tie-line is listed.") : new TieList(Array.ConvertAll(rows, row => ReadTie(row.Cells, row.Line, numbers)));
    });

    private static Tie ReadTie(string[] cells, int line, TableNumbers numbers)
    {
        var (from, to) = (End(0), End(2));
        double r = Number(0, null), x = Number(1, null), rating = Number(3, 0), tap = Number(4, 0), least = Number(6, -360), most = Number(7, 360);
        string? fault = from.Region.Equals(to.Region, StringComparison.OrdinalIgnoreCase) ? $"both ends are in {ContentException.Excerpt(from.Region)}. Such a line belongs in that region's case"
            : r == 0 && x == 0 ? "r and x are both 0. A tie-line needs an impedance"
            : rating < 0 || tap < 0 ? $"{(rating < 0 ? "rating_mva" : "tap")} is negative"
            : least > most ? "angle_min_deg is above angle_max_deg"
            : null;
        bool isFree = least == 0 && most == 0;
        return fault is not null ? throw new ContentException($"{fault}.", line) : new(
            from,
            to,
            [
                r, x, Number(2, 0), rating == 0 ? double.PositiveInfinity : rating, tap == 0 ? 1 : tap, Number(5, 0),
                isFree || least <= -360 ? double.NegativeInfinity : least, isFree || most >= 360 ? double.PositiveInfinity : most,
            ],
            line);

        TieEnd End(int column) => new(
            cells[column] is "" ? throw Refuse(column, "a name") : cells[column],
            TableNumbers.Whole(cells[column + 1]) ?? throw Refuse(column + 1, "a bus number"));

        double Number(int quantity, double? whenBlank) =>
            cells[EndColumns + quantity] is "" && whenBlank is { } value ? value : numbers.Read(cells[EndColumns + quantity], TieList.Quantities[quantity], line);

        ContentException Refuse(int column, string wanted) => new($"{Columns[column]} must be {wanted}, not '{ContentException.Excerpt(cells[column])}'.", line);
    }
}
