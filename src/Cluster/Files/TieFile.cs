using System.Globalization;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Reads a table of tie-lines. As in a MATPOWER case, a rating or a tap of 0 means none, and so do angle limits of ±360° or of 0 and 0.</summary>
internal static class TieFile
{
    private const int EndColumns = 4, RequiredColumns = 6;

    private static readonly string[] Columns = ["from_region", "from_bus", "to_region", "to_bus", .. TieList.Quantities];

    /// <exception cref="InputException">The bytes are no such table.</exception>
    public static TieList Read(byte[] bytes, string name)
    {
        try
        {
            int[]? places = null;
            List<Tie> ties = [];
            foreach (var (line, fields) in DelimitedRows.Read(InputText.ToUtf8(InputBytes.Read(new MemoryStream(bytes)))))
            {
                if (places is not null)
                {
                    ties.Add(fields.Count <= places.Max() + 1
                        ? ReadTie(Array.ConvertAll(places, place => (uint)place < fields.Count ? fields[place] : ""), line)
                        : throw new ContentException($"the row has more fields than the header.", line));
                }
                else if (fields.Exists(field => Columns.Contains(Plain(field))))
                {
                    places = ReadHeader(fields, line);
                }
            }

            return ties.Count > 0 ? new(ties)
                : throw new ContentException($"{(places is null ? $"there is no header with the columns {string.Join(", ", Columns[..RequiredColumns])}" : "no tie-line is listed")}.");
        }
        catch (ContentException error)
        {
            throw error.In(name);
        }
    }

    private static string Plain(string heading) => heading.ToLowerInvariant().Replace(' ', '_');

    /// <summary>The place of each column, or −1.</summary>
    private static int[] ReadHeader(List<string> fields, int line)
    {
        var headings = fields.ConvertAll(Plain);
        if (headings.Find(heading => heading is not ("" or "name") && !Columns.Contains(heading)) is { } unknown)
        {
            throw new ContentException($"there is no column '{ContentException.Excerpt(unknown)}'. The columns are {string.Join(", ", Columns)} and name.", line);
        }

        if (Array.Find(Columns, column => headings.IndexOf(column) != headings.LastIndexOf(column)) is { } twice)
        {
            throw new ContentException($"the column {twice} is given twice.", line);
        }

        if (Array.Find(Columns[..RequiredColumns], column => !headings.Contains(column)) is { } missing)
        {
            throw new ContentException($"the column {missing} is missing.", line);
        }

        int[] places = Array.ConvertAll(Columns, headings.IndexOf);
        return [.. places, headings.Count - 1];
    }

    private static Tie ReadTie(string[] cells, int line)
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
            int.TryParse(cells[column + 1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int bus) ? bus : throw Refuse(column + 1, "a bus number"));

        // A comma is a decimal mark, unless it could as well part the thousands of a rating.
        double Number(int quantity, double? whenBlank) => cells[EndColumns + quantity] switch
        {
            "" when whenBlank is { } value => value,
            [not '0', .., ',', _, _, _] when Columns[EndColumns + quantity] == "rating_mva" => throw Refuse(EndColumns + quantity, "a number without a comma before three digits"),
            var text when double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) => value,
            _ => throw Refuse(EndColumns + quantity, "a number"),
        };

        ContentException Refuse(int column, string wanted) => new($"{Columns[column]} must be {wanted}, not '{ContentException.Excerpt(cells[column])}'.", line);
    }
}
