using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads a table's numbers with a decimal point or comma. One such as 1,250 is read only if the others show which mark the table uses.</summary>
internal sealed class TableNumbers
{
    private static readonly char[] GroupMarks = ['.', ',', ' ', '\'', '\u00A0', '\u202F'];

    private readonly char? _decimalMark;

    /// <param name="cells">Every cell that should hold a number.</param>
    /// <param name="separator">What separates the columns. Semicolons go with decimal commas, so they make a point doubtful too.</param>
    public TableNumbers(IEnumerable<string> cells, char separator)
    {
        bool point = false, comma = false;
        foreach (string cell in cells.Where(cell => !IsDoubtful(cell)))
        {
            char? mark = DecimalMark(cell);
            (point, comma) = (point || mark == '.', comma || mark == ',');
        }

        _decimalMark = comma ? (point ? null : ',') : point || separator != ';' ? '.' : null;
    }

    /// <summary>Reads 1400, and also 1400.0, 1400,00, 1.4e+03 and 1,400. It does not read 14.000, which may be fourteen.</summary>
    public static int? Whole(string field)
    {
        if (field.Split(GroupMarks) is [{ Length: > 0 and <= 3 }, .. { Length: > 0 } groups] && Array.TrueForAll(groups, IsGroup))
        {
            field = field is [.., '.' or ',', '0', '0', '0'] && groups.Length == 1 ? "" : field[..^(4 * groups.Length)] + string.Concat(groups);
        }

        return Plain(field) is double value && (int)value == value ? (int)value : null;
    }

    /// <summary>Reads a number that has no thousands marks.</summary>
    public static double? Plain(string field) =>
        double.TryParse(field.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>The finite number in a cell.</summary>
    public double Read(string cell, string heading, int line)
    {
        double? value = Plain(Ungrouped(cell));
        bool isAmbiguous = IsDoubtful(cell) && cell[^4] != _decimalMark;
        if (value is double number && double.IsFinite(number) && !isAmbiguous)
        {
            return number;
        }

        string shown = ContentException.Excerpt(cell);
        string fault = cell.Length == 0 ? "the cell is empty."
            : isAmbiguous ? $"\"{shown}\" is ambiguous: its mark may set off thousands or decimals. Write it without a thousands mark, or with one more decimal."
            : $"\"{shown}\" is not a number.";
        throw new ContentException($"column '{ContentException.Excerpt(heading)}': {fault}", line);
    }

    private static bool IsGroup(string digits) => digits.Length == 3 && digits.All(char.IsAsciiDigit);

    private static bool IsDoubtful(string cell) =>
        cell.AsSpan().TrimStart("+-") is { Length: <= 7 } digits and [>= '1' and <= '9', .., '.' or ',', _, _, _]
        && !digits[..^4].ContainsAnyExceptInRange('0', '9') && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    /// <summary>The last point or comma, unless it occurs twice and so sets off thousands.</summary>
    private static char? DecimalMark(string cell) =>
        cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int last && cell.IndexOf(cell[last], StringComparison.Ordinal) == last ? cell[last] : null;

    private static string Ungrouped(string cell)
    {
        int end = DecimalMark(cell) is char mark ? cell.LastIndexOf(mark) : cell.Length;
        return cell[..end].Split(GroupMarks) is [var first, .. { Length: > 0 } groups]
            && first.TrimStart('+', '-').Length is > 0 and <= 3 && Array.TrueForAll(groups, IsGroup)
            ? first + string.Concat(groups) + cell[end..] : cell;
    }
}
