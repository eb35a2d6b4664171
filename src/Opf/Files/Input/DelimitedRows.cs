using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>Splits the lines of a small table, as typed or as saved by a spreadsheet, into trimmed fields.</summary>
internal static class DelimitedRows
{
    /// <summary>A line of a two-column table is short; a longer one belongs to some other kind of file.</summary>
    private const int LongestLine = 1 << 16;

    /// <summary>How many lines are looked at to find the separator.</summary>
    private const int SampleLines = 100;

    /// <summary>The separators by priority: a comma is often part of a field where another one is in use.</summary>
    public const string Separators = ";\t,|";

    /// <summary>The rows that hold anything and are not comments, without their trailing empty fields.</summary>
    public static IEnumerable<(int Line, List<string> Fields)> Read(ArraySegment<byte> utf8)
    {
        // A line is split at the most widely used separator that it has, or else at blanks.
        string[] sample = [.. Lines(utf8).Take(SampleLines).Select(line => Structure(line.Text))];
        char[] separators = [.. Separators.OrderByDescending(separator => sample.Count(text => text.Contains(separator, StringComparison.Ordinal)))];
        return Lines(utf8)
            .Select(line => (Line: line.Number, Fields: Split(line.Text, separators.FirstOrDefault(Structure(line.Text).Contains, ' '), line.Number)))
            .Where(row => row.Fields.Count > 0);
    }

    private static IEnumerable<(int Number, string Text)> Lines(ArraySegment<byte> utf8) =>
        InputText.Lines(utf8, LongestLine).Where(line => line.Text.AsSpan().TrimStart() is not ['#' or '%', ..] and not []);

    /// <summary>A line without its quoted text, and without the tabs that only line it up.</summary>
    public static string Structure(string text) =>
        string.Concat(text.Trim().Split('"').Where((_, k) => k % 2 == 0)).Replace(",\t", ",", StringComparison.Ordinal);

    public static List<string> Split(string text, char separator, int line)
    {
        List<string> fields = [];
        var field = new StringBuilder();
        bool quoted = false;
        for (int k = 0; k <= text.Length; k++)
        {
            if (k == text.Length || (text[k] == separator && !quoted))
            {
                fields.Add(field.ToString().Trim().Trim('\''));
                field.Clear();
            }
            else if (text[k] != '"' || (quoted && text.AsSpan(k).StartsWith("\"\"")))
            {
                field.Append(text[k]);
                k += text[k] == '"' ? 1 : 0;
            }
            else
            {
                quoted = !quoted;
            }
        }

        if (quoted && fields.Count > 1)
        {
            throw new ContentException($"a quote is not closed on its line.", line);
        }

        int used = fields.FindLastIndex(value => value.Length > 0) + 1;
        return separator == ' ' ? fields.FindAll(value => value.Length > 0) : fields[..used];
    }
}
