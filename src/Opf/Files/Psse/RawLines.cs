using System.Text;

namespace TwoLevelAdmm.Opf;

/// <summary>A cursor over the lines of a RAW or ROP file. It knows comments, fields and the ends of sections.</summary>
internal sealed class RawLines : IDisposable
{
    private const int LongestLine = 1 << 16;

    /// <summary>No field beyond these is used, so none is kept.</summary>
    private const int MostFields = 40;

    private readonly IEnumerator<(int Number, string Text)> _lines;
    private readonly bool _labelsHoldBlanks;

    /// <param name="utf8">The file's text.</param>
    /// <param name="labelsHoldBlanks">Whether, on a line that has commas, only they separate fields.</param>
    public RawLines(ArraySegment<byte> utf8, bool labelsHoldBlanks = false)
    {
        _lines = InputText.Lines(utf8, LongestLine).Where(line => !line.Text.AsSpan().TrimStart().StartsWith("@!")).GetEnumerator();
        _labelsHoldBlanks = labelsHoldBlanks;
        Advance();
    }

    public PsseLine Current { get; private set; }

    /// <summary>What follows the slash on the current line.</summary>
    public string Comment { get; private set; } = "";

    /// <summary>The comment of the record that ended the last section.</summary>
    public string LastEnd { get; private set; } = "";

    /// <summary>Whether the text has run out.</summary>
    public bool AtEnd { get; private set; }

    /// <summary>Whether the current line is the Q that ends the data.</summary>
    public bool AtQuit => Current.Fields is ["Q" or "q"] && !IsQuoted(0);

    private ulong QuotedFields { get; set; }

    public bool IsQuoted(int field) => (QuotedFields >> field & 1) == 1;

    public void Dispose() => _lines.Dispose();

    public void SkipBlankLines()
    {
        while (!AtEnd && Current.Fields is [])
        {
            Advance();
        }
    }

    /// <summary>Stops at the first line of each record of a section, for the caller to take its lines, and then passes the section's end.</summary>
    public IEnumerable<PsseLine> Records(string title)
    {
        for (bool begun = false; ; begun = true)
        {
            SkipBlankLines();
            if (AtQuit || (AtEnd && !begun))
            {
                yield break;
            }

            if (AtEnd || (Current.Fields[0] == "0" && !IsQuoted(0)))
            {
                LastEnd = Comment;
                Take(title);
                yield break;
            }

            yield return Current;
        }
    }

    public PsseLine Take(string title)
    {
        var line = AtEnd ? throw new ContentException($"{title} data: the file ends here; it may be truncated.", Current.Number) : Current;
        Advance();
        return line;
    }

    private void Advance()
    {
        AtEnd = !_lines.MoveNext();
        (QuotedFields, Comment) = (0, "");
        Current = AtEnd ? new(Current.Number, []) : new(_lines.Current.Number, Split(_lines.Current.Text));
    }

    private string[] Split(ReadOnlySpan<char> text)
    {
        List<string> fields = [];
        var content = text.IndexOf('/') is >= 0 and int slash ? text[..slash] : text;
        string ends = _labelsHoldBlanks && content.Contains(',') ? ",/" : ",/ \t";
        while ((text = text.TrimStart()) is [not '/' and var first, ..] && fields.Count < MostFields)
        {
            if (first is '\'' or '"')
            {
                QuotedFields |= 1UL << fields.Count;
                fields.Add(Quoted(ref text));
            }
            else
            {
                int end = text.IndexOfAny(ends) is >= 0 and int found ? found : text.Length;
                var field = text[..end].TrimEnd();

                // Most fields repeat the one above, and sharing them saves most of the memory.
                fields.Add(Current.Fields is { } above && fields.Count < above.Length && field.SequenceEqual(above[fields.Count]) ? above[fields.Count] : field.ToString());
                text = text[end..];
            }

            text = text.TrimStart() is [',', .. var rest] ? rest : text;
        }

        Comment = text is ['/', ..] ? text.ToString() : "";
        return [.. fields];
    }

    /// <summary>A doubled quote stands for one. So does a lone one that no separator follows, as in 'O'HARE'.</summary>
    private static string Quoted(ref ReadOnlySpan<char> text)
    {
        var value = new StringBuilder();
        int k = 1;
        for (; k < text.Length && !(text[k] == text[0] && text[(k + 1)..] is [] or [',' or ' ' or '\t' or '/', ..]); k++)
        {
            value.Append(text[k]);
            k += text[k] == text[0] && text[k + 1] == text[0] ? 1 : 0;
        }

        text = text[Math.Min(k + 1, text.Length)..];
        return value.ToString().Trim();
    }
}
