using System.Text;
using System.Text.Json;

namespace TwoLevelAdmm.Opf;

/// <summary>Splits a PSS/E RAWX file, which is JSON, into the records of its tables.</summary>
internal ref struct RawxFile
{
    /// <summary>Far more than any table has.</summary>
    private const int MostFields = 1000;

    private readonly ReadOnlySpan<byte> _text;
    private readonly PsseCase _case = new();
    private Utf8JsonReader _json;
    private string _title = "";
    private int _counted;
    private int _line = 1;

    private RawxFile(ReadOnlySpan<byte> text)
    {
        _text = text;
        _json = new(text, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = InputLimits.Nesting });
    }

    public static bool Matches(ReadOnlySpan<byte> utf8) => utf8.TrimStart(" \t\r\n"u8) is [(byte)'{', ..];

    public static PsseCase Read(ReadOnlySpan<byte> utf8)
    {
        var file = new RawxFile(utf8);
        try
        {
            file.ReadRoot();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The second comes from text with a broken escape.
            throw file.Fault($"the JSON is damaged or truncated.");
        }

        return file._case["bus"].Count > 0 ? file._case
            : throw new ContentException($"expected a statement of a MATPOWER case file, or a PSS/E case. This JSON has no table 'bus' under 'network', so it is no PSS/E RAWX case.");
    }

    private void ReadRoot()
    {
        _json.Read();
        while (NextMember() is { } name)
        {
            if (name == "network" && _json.TokenType == JsonTokenType.StartObject)
            {
                ReadTables();
            }

            _json.Skip();
        }

        _json.Read();
    }

    private void ReadTables()
    {
        while (NextMember() is { } table)
        {
            if (PsseCase.Titles.TryGetValue(table, out string? title) && _json.TokenType != JsonTokenType.Null)
            {
                _title = title;
                ReadTable(table);
                _title = "";
            }

            _json.Skip();
        }
    }

    private void ReadTable(string table)
    {
        Expect(JsonTokenType.StartObject, "a table of fields and data");
        string[] fields = [];
        List<PsseLine> rows = [];
        while (NextMember() is { } member)
        {
            if (member is "fields" or "data")
            {
                Expect(JsonTokenType.StartArray, $"a list of {member}");
                _json.Read();
                (fields, rows) = member == "fields" ? (ReadRow().Fields, rows) : (fields, ReadRows());
            }

            _json.Skip();
        }

        var layout = new PsseLayout(_title, []);
        foreach (var (k, field) in fields.Index())
        {
            if (!layout.Places.TryAdd(field.ToLowerInvariant(), (0, k)))
            {
                throw Fault($"the field '{ContentException.Excerpt(field)}' is named twice.");
            }
        }

        foreach (var row in rows)
        {
            var record = new PsseRecord(layout, row);
            _case.Add(table, row.Fields.Length <= fields.Length ? record : throw record.Fault($"the row has {row.Fields.Length} values for {fields.Length} fields."));
        }
    }

    /// <summary>A table of one record may have it as a flat list.</summary>
    private List<PsseLine> ReadRows()
    {
        if (_json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
        {
            return [ReadRow()];
        }

        List<PsseLine> rows = [];
        for (; _json.TokenType != JsonTokenType.EndArray; _json.Read())
        {
            Expect(JsonTokenType.StartArray, "a row");
            _json.Read();
            rows.Add(ReadRow());
            PsseCase.CheckCount(rows.Count, _line);
        }

        return rows;
    }

    /// <summary>Reads from the current value to the end of its list.</summary>
    private PsseLine ReadRow()
    {
        int line = Line();
        List<string> values = [];
        for (; _json.TokenType != JsonTokenType.EndArray; _json.Read())
        {
            values.Add(_json.TokenType switch
            {
                _ when values.Count == MostFields => throw Fault($"the row has more than the limit of {MostFields} values."),
                JsonTokenType.Null => "",
                JsonTokenType.String => _json.GetString()!.Trim(),
                JsonTokenType.Number => Encoding.UTF8.GetString(_json.ValueSpan),
                _ => throw Fault($"expected a number, text or null."),
            });
        }

        return new(line, [.. values]);
    }

    /// <summary>Moves to the value of an object's next member, and returns its name; null at the object's end.</summary>
    private string? NextMember()
    {
        string? name = _json.Read() && _json.TokenType == JsonTokenType.PropertyName ? _json.GetString() : null;
        return name is not null && _json.Read() ? name.ToLowerInvariant() : null;
    }

    private void Expect(JsonTokenType type, string what)
    {
        if (_json.TokenType != type)
        {
            throw Fault($"expected {what}.");
        }
    }

    private ContentException Fault(FormattableString cause) => new($"{(_title.Length > 0 ? _title + " data: " : "")}{cause}", Line());

    private int Line()
    {
        int position = Math.Max(_counted, (int)_json.TokenStartIndex);
        var passed = _text[_counted..position];
        _line += Math.Max(passed.Count((byte)'\n'), passed.Count((byte)'\r'));
        _counted = position;
        return _line;
    }
}
