using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads outages from a PSS/E contingency description: blocks of events between CONTINGENCY and END.</summary>
internal static class ConFile
{
    private const int LongestLine = 1 << 16;

    /// <summary>Whether a file's first line that is no comment belongs to such a file.</summary>
    public static bool Starts(string line) =>
        Words(line) is [var first, .. var rest] && first.ToUpperInvariant() is "CONTINGENCY" or "END" or "SINGLE" or "DOUBLE" && !rest.Exists(word => word.ToUpperInvariant() is "ROW" or "FROM" or "BUS")
        && line.AsSpan(first.Length).TrimStart() is not [',' or ';' or '|', ..];

    public static bool IsComment(string line) => line is ['/', ..] or ['@', '!', ..] or ['C' or 'c', 'O' or 'o', 'M' or 'm'] or ['C' or 'c', 'O' or 'o', 'M' or 'm', ' ' or '\t', ..];

    public static void Read(ArraySegment<byte> utf8, OutageList list)
    {
        (string Name, int Line)? open = null;
        foreach (var (line, text) in InputText.Lines(utf8, LongestLine).Where(line => !IsComment(line.Text.Trim())))
        {
            var words = Words(text);
            switch (words.FirstOrDefault()?.ToUpperInvariant(), open)
            {
                case (null, _):
                    break;
                case ("CONTINGENCY", null):
                    open = (NewName(string.Join(' ', words.Skip(1)), list, line), line);
                    break;
                case ("CONTINGENCY", { } block):
                    throw new ContentException($"the contingency that begins on line {block.Line} has no END.", line);
                case ("END", _):
                    if (open is { } empty && !list.Has(empty.Name))
                    {
                        list.Notes.Add("Contingencies without an event, left out", $"'{ContentException.Excerpt(empty.Name)}' on line {empty.Line}");
                    }

                    open = null;
                    break;
                case (_, { } block):
                    AddEvent(list, block.Name, words, text, line);
                    break;
                default:
                    throw new ContentException(
                        $"expected CONTINGENCY, but found \"{ContentException.Excerpt(text)}\". Lists by subsystem are not read; ask for all branches or all generators instead.", line);
            }
        }

        if (open is { } last)
        {
            throw new ContentException($"this contingency has no END; the file may be truncated.", last.Line);
        }
    }

    /// <summary>Blocks that share a name are still separate contingencies.</summary>
    private static string NewName(string name, OutageList list, int line)
    {
        if (list.Has(name))
        {
            list.Notes.Add("Contingencies that repeat a name, told apart by their line", $"'{ContentException.Excerpt(name)}' on line {line}");
        }

        return name.Length == 0 || list.Has(name) ? FormattableString.Invariant($"{name} (line {line})").TrimStart() : name;
    }

    private static void AddEvent(OutageList list, string name, List<string> words, string text, int line)
    {
        var unread = new ContentException($"\"{ContentException.Excerpt(text)}\" is not an outage that can be read. An event may open a branch, remove a unit or disconnect a bus, by bus numbers.", line);
        string kind = words is [var verb, var noun, ..] && verb.ToUpperInvariant() is "OPEN" or "TRIP" or "DISCONNECT" or "REMOVE" ? noun.ToUpperInvariant() : throw unread;
        bool isUnit = kind is "UNIT" or "MACHINE" or "GENERATOR";
        string id = "";
        List<int> buses = [];
        for (int k = 2; k < words.Count; k++)
        {
            switch (words[k].ToUpperInvariant())
            {
                case "FROM" or "TO" or "AT" or "BUS":
                    break;
                case "CIRCUIT" or "CIRCUT" or "CKT" when k + 1 < words.Count:
                    id = words[++k];
                    break;
                case var _ when isUnit && k == 2:
                    id = words[k];
                    break;
                default:
                    buses.Add(int.TryParse(words[k], NumberStyles.None, CultureInfo.InvariantCulture, out int bus) ? bus : throw unread);
                    break;
            }
        }

        // To PSS/E, a branch without a circuit is circuit 1.
        string circuit = id.Length > 0 ? id : "1";
        switch (kind, buses)
        {
            case ("BRANCH" or "LINE" or "TRANSFORMER", [int from, int to]):
                list.AddBranch(name, list.Index.Branch(from, to, circuit, line), line);
                break;
            case ("BRANCH" or "LINE" or "TRANSFORMER", [_, _, _]):
                Array.ForEach(list.Index.Windings([.. buses], circuit, line), row => list.AddBranch(name, row, line));
                break;
            case ("THREEWINDING", [_, _, _]):
                list.AddBranch(name, list.Index.Windings([.. buses], circuit, line)[0], line);
                break;
            case ("BUS", [int bus]):
                list.AddBus(name, bus, line);
                break;
            case (_, [int bus]) when isUnit:
                list.AddUnit(name, list.Index.Unit(bus, id, line), line);
                break;
            default:
                throw unread;
        }
    }

    /// <summary>The words of a line, up to one that starts a comment. Quotes hold a word together.</summary>
    private static List<string> Words(ReadOnlySpan<char> text)
    {
        List<string> words = [];
        while ((text = text.TrimStart()) is [not '/' and var first, ..])
        {
            bool quoted = first is '\'' or '"';
            text = text[(quoted ? 1 : 0)..];
            int end = (quoted ? text.IndexOf(first) : text.IndexOfAny(' ', '\t', '\u00A0')) is >= 0 and int found ? found : text.Length;
            words.Add(text[..end].Trim().ToString());
            text = text[Math.Min(end + 1, text.Length)..];
        }

        return words;
    }
}
