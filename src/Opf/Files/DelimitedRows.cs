using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>Splits the lines of a small table, as typed or as saved by a spreadsheet, into trimmed fields.</summary>
internal static class DelimitedRows
{
    /// <summary>A line of a two-column table is short; a longer one belongs to some other kind of file.</summary>
    private const int LongestLine = 1 << 16;

    /// <summary>The separators by priority: a comma is often part of a field where another one is in use.</summary>
    private const string Separators = ";\t,|";

    /// <summary>The rows that hold anything and are not comments, without their trailing empty fields.</summary>
    public static IEnumerable<(int Line, List<string> Fields)> Read(ArraySegment<byte> utf8)
    {
        using var reader = new StreamReader(new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count), Encoding.UTF8);
        for (int line = 1; reader.ReadLine() is { } text; line++)
        {
            if (text.Length > LongestLine)
            {
                throw new ContentException($"the line is longer than the limit of {LongestLine:N0} characters.", line);
            }

            if (text.AsSpan().TrimStart() is not ([] or ['#' or '%', ..]) && Split(text.Trim()) is { Count: > 0 } fields)
            {
                yield return (line, fields);
            }
        }
    }

    private static List<string> Split(string text)
    {
        string unquoted = string.Concat(text.Split('"').Where((_, k) => k % 2 == 0));
        char separator = Separators.FirstOrDefault(unquoted.Contains, ' ');

        // A tab after a comma only lines the columns up.
        separator = separator == '\t' && unquoted.Contains(",\t", StringComparison.Ordinal) ? ',' : separator;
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

        int used = fields.FindLastIndex(value => value.Length > 0) + 1;
        return separator == ' ' ? fields.FindAll(value => value.Length > 0) : fields[..used];
    }
}
