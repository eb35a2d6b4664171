using System.Text.Json;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads a result from JSON. Keys may come in any order, and unknown ones are passed over.</summary>
/// <param name="name">What error messages call the file.</param>
internal sealed class ResultFileReader(string name)
{
    public OpfResult Read(Stream stream)
    {
        try
        {
            using var document = JsonDocument.Parse(stream);
            CheckFormat(document.RootElement);
            return ReadResult(document.RootElement);
        }
        catch (JsonException error)
        {
            throw Fault($"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: the JSON is damaged or cut short, or this is no result file", error);
        }
        catch (InvalidOperationException error)
        {
            // Every value's kind is tested before use, which leaves a failure to decode text.
            throw Fault($"it holds text that is not valid UTF-8", error);
        }
    }

    private void CheckFormat(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out _))
        {
            throw Fault($"it has no \"format\", so it is no result file");
        }

        int format = Count(root, "format");
        if (format != ResultFile.Format)
        {
            string advice = format > ResultFile.Format ? "; a later version wrote it" : "";
            throw Fault($"the file is of format {format}, but this version reads format {ResultFile.Format}{advice}");
        }
    }

    private OpfResult ReadResult(JsonElement root)
    {
        double[] seconds = Record(root, ResultFileLayout.Seconds) ?? [0, 0];
        double lowerBound = Number(root, new("lowerBound"), absent: double.NaN);
        var result = new OpfResult
        {
            Case = Text(root, "case") ?? "",
            Method = Text(root, "method") ?? "",
            Status = Choice<OpfStatus>(root, "status", ResultFile.Spell) ?? throw Fault($"\"status\" is missing"),
            Message = Text(root, "message"),
            Causes = Texts(root, "causes"),
            Warnings = Texts(root, "warnings"),
            Minimized = Choice<OpfObjective>(root, "minimized", ResultFile.Spell) ?? OpfObjective.Cost,
            Objective = Number(root, new("objective", IsRequired: true)),
            LowerBound = double.IsNaN(lowerBound) ? null : lowerBound,
            Regions = Count(root, "regions", absent: 1),
            TieLines = Count(root, "tieLines"),
            CouplingRows = Count(root, "couplingRows"),
            Iterations = Record(root, ResultFileLayout.Iterations) ?? new(),
            ReadSeconds = seconds[0],
            SolveSeconds = seconds[1],
            Violation = Record(root, ResultFileLayout.Violation) ?? new(),
            Stationarity = Record(root, ResultFileLayout.Stationarity),
            Buses = List(root, ResultFileLayout.Buses),
            History = List(root, ResultFileLayout.History),
        };
        return Device.Listed.Aggregate(result, (read, kind) => kind.WithRows(read, List<double[]>(root, new(kind.Key, kind.Fields, row => row, row => row))));
    }

    private List<T> List<T>(JsonElement root, ResultShape<T> shape)
    {
        var records = new List<T>();
        if (Find(root, shape.Name, JsonValueKind.Array, "a list") is { } list)
        {
            foreach (var entry in list.EnumerateArray())
            {
                records.Add(Row(entry, shape, new(shape.Name, records.Count + 1)));
            }
        }

        return records;
    }

    private T? Record<T>(JsonElement root, ResultShape<T> shape)
        where T : class =>
        Find(root, shape.Name, JsonValueKind.Object, "an object") is { } entry ? Row(entry, shape, new(shape.Name, 0)) : null;

    private T Row<T>(JsonElement entry, ResultShape<T> shape, Place place)
    {
        if (entry.ValueKind != JsonValueKind.Object)
        {
            throw Fault($"{place}it must be an object");
        }

        double[] row = new double[shape.Fields.Length];
        for (int k = 0; k < row.Length; k++)
        {
            row[k] = Number(entry, shape.Fields[k], place);
        }

        return shape.FromRow(row);
    }

    private int Count(JsonElement root, string key, int absent = 0) => (int)Number(root, new(key, IsWhole: true), absent: absent);

    private double Number(JsonElement parent, ResultField field, Place place = default, double absent = 0)
    {
        if (!parent.TryGetProperty(field.Name, out var element))
        {
            return field.IsRequired ? throw Fault($"{place}\"{field.Name}\" is missing") : absent;
        }

        double value = double.NaN;
        bool isNumber = element.ValueKind == JsonValueKind.Null || (element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out value));
        return isNumber && (!field.IsWhole || value == (int)value)
            ? value
            : throw Fault($"{place}\"{field.Name}\" must be {(field.IsWhole ? "a whole number" : "a number")}");
    }

    private T? Choice<T>(JsonElement root, string key, Func<T, string> spell)
        where T : struct, Enum
    {
        if (Text(root, key) is not { } text)
        {
            return null;
        }

        var values = Enum.GetValues<T>();
        int index = Array.FindIndex(values, value => spell(value) == text);
        return index >= 0 ? values[index] : throw Fault($"\"{key}\" must be one of {string.Join(", ", values.Select(spell))}");
    }

    private string[] Texts(JsonElement root, string key) => Find(root, key, JsonValueKind.Array, "a list") is { } list
        ? [.. list.EnumerateArray().Select(entry => entry.ValueKind == JsonValueKind.String ? entry.GetString()! : throw Fault($"\"{key}\" must hold only text"))]
        : [];

    private string? Text(JsonElement root, string key) => Find(root, key, JsonValueKind.String, "text")?.GetString();

    /// <summary>A key's value, or null if it is absent or null.</summary>
    private JsonElement? Find(JsonElement root, string key, JsonValueKind kind, string kindName) =>
        !root.TryGetProperty(key, out var element) || element.ValueKind == JsonValueKind.Null ? null
        : element.ValueKind == kind ? element
        : throw Fault($"\"{key}\" must be {kindName}");

    private InputException Fault(FormattableString cause, Exception? error = null) => new($"{name}: {FormattableString.Invariant(cause)}.", error);

    /// <summary>Where a record is, as the start of a message: nothing at the top level, and no entry number outside a list.</summary>
    private readonly record struct Place(string? Key, int Entry)
    {
        public override string ToString() => Key is null ? "" : Entry == 0 ? $"{Key}: " : FormattableString.Invariant($"{Key}, entry {Entry}: ");
    }
}
