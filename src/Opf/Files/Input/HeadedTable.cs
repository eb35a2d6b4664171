namespace TwoLevelAdmm.Opf;

/// <summary>A table whose columns are found by their headings, as typed or as saved by a spreadsheet. Titles may stand above it.</summary>
internal sealed class HeadedTable
{
    /// <summary>Enough for two columns for each of a million buses.</summary>
    private const int LongestLine = 1 << 25;

    /// <summary>How many lines with text may come before the headings.</summary>
    private const int TitleLines = 100;

    /// <summary>The separator of a table with one column, in which a comma belongs to the number.</summary>
    private const char NoSeparator = '\n';

    private readonly ArraySegment<byte> _utf8;

    private HeadedTable(ArraySegment<byte> utf8, int line, char separator, List<string> headings) => (_utf8, Line, Separator, Headings) = (utf8, line, separator, headings);

    /// <summary>The line of the headings.</summary>
    public int Line { get; }

    public char Separator { get; }

    public List<string> Headings { get; }

    /// <summary>The rows below the headings that hold anything and do not repeat them, each with a field for every heading.</summary>
    public IEnumerable<(int Line, List<string> Fields)> Rows
    {
        get
        {
            foreach (var (line, text) in Lines(_utf8).Where(line => line.Number > Line))
            {
                var fields = DelimitedRows.Split(Separator == NoSeparator ? text.TrimEnd(',', ';', '\t', ' ') : text, Separator, line);
                if (fields.Count > Headings.Count)
                {
                    string hint = Separator == ',' ? " If commas are decimal marks, separate the columns with semicolons." : "";
                    throw new ContentException($"the row has {fields.Count} fields, but line {Line} heads {Headings.Count} columns.{hint}", line);
                }

                if (fields.Count > 0 && !fields.SequenceEqual(Headings))
                {
                    fields.AddRange(Enumerable.Repeat("", Headings.Count - fields.Count));
                    yield return (line, fields);
                }
            }
        }
    }

    /// <summary>Takes for the headings the first line that has the most known ones. Null if no line has any.</summary>
    /// <param name="utf8">The text.</param>
    /// <param name="isKnown">Whether a heading, as <see cref="Key"/> spells it, has a meaning.</param>
    public static HeadedTable? Find(ArraySegment<byte> utf8, Func<string, bool> isKnown)
    {
        HeadedTable? best = null;
        int most = 0;
        foreach (var (line, text) in Lines(utf8).Take(TitleLines).Where(line => line.Text.Count(c => c == '"') % 2 == 0))
        {
            char separator = DelimitedRows.Separators.FirstOrDefault(DelimitedRows.Structure(text).Contains, NoSeparator);
            if (separator == NoSeparator && DelimitedRows.Split(text, ' ', line) is { Count: > 1 } words && words.TrueForAll(word => isKnown(Key(word))))
            {
                separator = ' ';
            }

            var fields = DelimitedRows.Split(text, separator, line);
            int known = fields.Count(field => field.Length > 0 && isKnown(Key(field)));
            if (known > most)
            {
                (best, most) = (new(utf8, line, separator, fields), known);
            }
            else if (best is not null && fields.Count == best.Headings.Count && fields.Exists(field => field is [>= '0' and <= '9', ..]))
            {
                // The rows have begun, and none of them may be taken for the headings.
                break;
            }
        }

        return best;
    }

    /// <summary>A heading in lower case, without the blanks and underscores that people add at will.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(c => !char.IsWhiteSpace(c) && c != '_').Select(char.ToLowerInvariant));

    /// <summary>The column with the first of these keys that heads one, or -1.</summary>
    public int Column(params string[] keys)
    {
        foreach (string key in keys)
        {
            int column = Headings.FindIndex(heading => Key(heading) == key);
            if (column >= 0)
            {
                return column == Headings.FindLastIndex(heading => Key(heading) == key) ? column : throw new ContentException($"two columns are headed '{key}'.", Line);
            }
        }

        return -1;
    }

    private static IEnumerable<(int Number, string Text)> Lines(ArraySegment<byte> utf8) => InputText.Lines(utf8, LongestLine).Where(line => !IsBlankOrComment(line.Text.AsSpan().Trim()));

    /// <summary>A spreadsheet's error, such as #N/A or #DIV/0!, is no comment: its row must not vanish.</summary>
    private static bool IsBlankOrComment(ReadOnlySpan<char> text)
    {
        var first = text.IndexOfAny(DelimitedRows.Separators) is >= 0 and int end ? text[..end] : text;
        bool isError = first is "#N/A" or "#NV" or ['#', '#', '#', '#', ..] or ['#', >= 'A' and <= 'Z', .., '!' or '?'] && !first.Contains(' ') && text.ContainsAnyExcept('#');
        return text is [] or ['#' or '%', ..] && !isError;
    }
}
