namespace TwoLevelAdmm.Opf;

/// <summary>Splits a PSS/E RAW file into the records of its sections.</summary>
internal sealed class RawFile
{
    /// <summary>The revision of a file that names none, and whose buses do not have the older form.</summary>
    private const int UsualRevision = 33;

    private readonly RawLines _lines;
    private readonly PsseCase _case = new();
    private readonly Dictionary<string, PsseLayout> _layouts = [];

    private RawFile(RawLines lines) => _lines = lines;

    /// <summary>Whether a text begins as a RAW file does, and no MATLAB file can.</summary>
    public static bool Matches(ReadOnlySpan<byte> utf8) =>
        utf8.TrimStart(" \t\r\n"u8) is [(byte)'@', (byte)'!', ..] or [(byte)',', ..] or [(byte)'0' or (byte)'1', (byte)',' or (byte)' ' or (byte)'\t' or (byte)'/' or (byte)'\r' or (byte)'\n', ..];

    public static PsseCase Read(ArraySegment<byte> utf8)
    {
        using var lines = new RawLines(utf8);
        var file = new RawFile(lines);
        file.ReadHeader();
        file.ReadSections();
        return file._case;
    }

    private void ReadHeader()
    {
        string title = PsseCase.Titles["caseid"];
        _lines.SkipBlankLines();
        string comment = _lines.Comment;
        var header = new PsseRecord(PsseLayout.Of(title, "ic sbase rev xfrrat nxfrat"), _lines.Take(title));
        _case.Add("caseid", header);
        _lines.Take(title);
        _lines.Take(title);
        _lines.SkipBlankLines();

        // Before revision 31 a bus's fifth field is its shunt, and from then on its area.
        int guess = RevisionIn(comment) ?? (_lines.Current.Fields is [_, _, _, _, var fifth, ..] && fifth.Contains('.', StringComparison.Ordinal) ? 30 : UsualRevision);
        _case.Revision = header.Code("rev", 0) is not 0 and int stated ? stated : guess;
        if (_case.Revision is < RawLayouts.Oldest or > RawLayouts.Newest)
        {
            throw header.Fault($"this is revision {_case.Revision} of PSS/E RAW, and only {RawLayouts.Oldest} to {RawLayouts.Newest} can be read. Save the case in one of those.");
        }

        if (_case.Revision >= 34 && _lines.Current.Fields is ["0" or [not (>= '0' and <= '9'), ..], ..])
        {
            ReadSystemWide();
        }
    }

    /// <summary>The number in a comment such as PSS/E-29.0 or PSS(R)E 33.</summary>
    private static int? RevisionIn(string comment)
    {
        var rest = comment.IndexOf("PSS", StringComparison.OrdinalIgnoreCase) is >= 0 and int start ? comment.AsSpan(start) : [];
        return rest.IndexOfAnyInRange('0', '9') is > 0 and < 12 and int digit && rest[digit..] is [var tens, >= '0' and <= '9' and var units, ..] ? (10 * (tens - '0')) + units - '0' : null;
    }

    private void ReadSystemWide()
    {
        var layout = PsseLayout.Of(PsseCase.Titles["general"], "thrshz");
        foreach (var line in _lines.Records(layout.Title))
        {
            if (string.Join(' ', line.Fields).ToUpperInvariant().Split(['=', ' '], StringSplitOptions.RemoveEmptyEntries).SkipWhile(word => word != "THRSHZ").ToArray() is [_, var value, ..])
            {
                _case.Add("general", new(layout, line with { Fields = [value] }));
            }

            _lines.Take(layout.Title);
        }
    }

    private void ReadSections()
    {
        string[] sections = RawLayouts.Sections(_case.Revision);
        foreach (var (index, table) in sections.Index())
        {
            string title = Layout(table).Title;
            _lines.SkipBlankLines();
            if (_lines.AtEnd && index <= Array.IndexOf(sections, "transformer"))
            {
                throw new ContentException($"{title} data: the file ends before this section; it may be truncated.", _lines.Current.Number);
            }

            if (_lines.AtEnd && index <= Array.IndexOf(sections, "swshunt"))
            {
                _case.Notes.Add("Ends of the file that come early and without a Q, as if it were truncated", $"before the {title} data");
                return;
            }

            if (table == "sysswd" && LacksSwitchingSection())
            {
                continue;
            }

            foreach (var _ in _lines.Records(title))
            {
                ReadRecord(table, title);

                // A substation has sections of its own, none of which is used.
                if (table == "sub")
                {
                    ReadSubstationRest(title);
                }
            }
        }
    }

    /// <summary>Some exporters go from the branches straight to the transformers, whose circuit is the fourth field and not the third.</summary>
    private bool LacksSwitchingSection() => _lines.LastEnd.Contains("BEGIN TRANSFORMER", StringComparison.OrdinalIgnoreCase) || (_lines.IsQuoted(3) && !_lines.IsQuoted(2));

    private void ReadSubstationRest(string title)
    {
        // Its nodes, its switches and its terminals.
        for (int part = 0; part < 3; part++)
        {
            foreach (var _ in _lines.Records(title))
            {
                _lines.Take(title);
            }
        }
    }

    private void ReadRecord(string table, string title)
    {
        // Revision 29 may lack RMPCT, and then its quoted RMIDNT comes a field early.
        bool lacksShare = table == "swshunt" && _case.Revision == RawLayouts.Oldest && !_lines.IsQuoted(6) && (_lines.IsQuoted(5) || _lines.Current.Fields.Length % 2 == 1);
        var first = _lines.Take(title);
        switch (table)
        {
            case "transformer":
                bool hasThree = new PsseRecord(Layout(table), first).Bus("kbus", 0) != 0;
                Add(table, [first, .. Take(hasThree ? 4 : 3, title)]);
                break;
            case "twotermdc" or "vscdc":
                Add(table, [first, .. Take(2, title)]);
                break;
            case "impcor":
                ReadCorrections(first, title);
                break;
            case "ntermdc":
                var line = Add(table, first);
                foreach (var converter in Take(line.Code("nconv", 0, 0, short.MaxValue), title))
                {
                    Add("ntermdcconv", converter with { Fields = [line.Text("name"), .. converter.Fields.Take(1)] });
                }

                Take(line.Code("ndcbs", 0, 0, short.MaxValue) + line.Code("ndcln", 0, 0, short.MaxValue), title);
                break;
            case "gne":
                ReadGeneralElement(first, title);
                break;
            case var _ when PsseCase.Titles.ContainsKey(table):
                Add(table, lacksShare ? first with { Fields = [.. first.Fields.Take(5), "", .. first.Fields.Skip(5)] } : first);
                break;
        }
    }

    /// <summary>Makes a record of each point. From revision 34 factors are complex, and a table runs on until a point of zeros.</summary>
    private void ReadCorrections(PsseLine line, string title)
    {
        const int PointsOnFullLine = 6;
        int width = _case.Revision >= 34 ? 3 : 2;
        string table = line.Fields[0];
        for (string[] values = line.Fields[1..]; ; values = (line = _lines.Take(title)).Fields)
        {
            foreach (string[] point in values.Chunk(width))
            {
                if (Array.TrueForAll(point, value => value.Length == 0 || PsseRecord.Parse(value) == 0))
                {
                    return;
                }

                Add("impcor", line with { Fields = [table, .. point] });
            }

            // A next line of whole points continues the table. That of a new table, or the section's end, has one field more.
            if (width == 2 || values.Length < width * PointsOnFullLine || _lines.Current.Fields.Length % width == 1)
            {
                return;
            }
        }
    }

    /// <summary>Some writers keep a place for a second bus, and put the status on the first line.</summary>
    private void ReadGeneralElement(PsseLine first, string title)
    {
        string[] head = [.. first.Fields.Take(1), .. first.Fields.Skip(2)];
        int terminals = new PsseRecord(Layout("gne"), first with { Fields = head }).Code("nterm", 1, 1, 8);
        int counts = 2 + (terminals == 1 && head.Length is 7 or 10 ? 2 : terminals);
        var status = head.Length > counts + 3 ? first with { Fields = head[(counts + 3)..] } : _lines.Take(title);
        var record = Add("gne", first with { Fields = [.. head.Take(counts)] }, first with { Fields = [.. head.Skip(counts)] }, status);
        for (int values = record.Code("nreal", 0, 0, short.MaxValue) + record.Code("nintg", 0, 0, short.MaxValue) + record.Code("nchar", 0, 0, short.MaxValue); values > 0;)
        {
            values -= _lines.Take(title).Fields.Length;
        }
    }

    private PsseLine[] Take(int count, string title) => [.. Enumerable.Range(0, count).Select(_ => _lines.Take(title))];

    private PsseRecord Add(string table, params PsseLine[] lines)
    {
        var record = new PsseRecord(Layout(table), lines);
        _case.Add(table, record);
        return record;
    }

    private PsseLayout Layout(string table) => _layouts.TryGetValue(table, out var layout)
        ? layout
        : _layouts[table] = PsseLayout.Of(PsseCase.Titles.GetValueOrDefault(table, table), RawLayouts.Lines(table, _case.Revision));
}
