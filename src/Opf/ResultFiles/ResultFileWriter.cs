using System.Buffers;
using System.Text.Json;

namespace TwoLevelAdmm.Opf;

/// <summary>Writes a result as JSON with one record to a line, which keeps the file small and fit for line-based tools.</summary>
internal sealed class ResultFileWriter : IDisposable
{
    private const int FlushBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly Utf8JsonWriter _lineJson;
    private readonly Utf8JsonWriter _json;

    public ResultFileWriter(Stream stream)
    {
        _json = new(stream, new() { Indented = true, NewLine = "\n" });
        _lineJson = new(_line, new() { SkipValidation = true });
    }

    public void Write(OpfResult result)
    {
        _json.WriteStartObject();
        _json.WriteNumber("format", ResultFile.Format);
        _json.WriteString("case", result.Case);
        _json.WriteString("method", result.Method);
        _json.WriteString("status", ResultFile.Spell(result.Status));
        _json.WriteString("message", result.Message);
        WriteTexts("causes", result.Causes);
        WriteTexts("warnings", result.Warnings);
        _json.WriteString("minimized", ResultFile.Spell(result.Minimized));
        WriteNumber(_json, JsonEncodedText.Encode("objective"), result.Objective);
        WriteNumber(_json, JsonEncodedText.Encode("lowerBound"), result.LowerBound ?? double.NaN);
        _json.WriteNumber("regions", result.Regions);
        _json.WriteNumber("tieLines", result.TieLines);
        _json.WriteNumber("couplingRows", result.CouplingRows);
        WriteRecord(ResultFileLayout.Iterations, result.Iterations);
        WriteRecord(ResultFileLayout.Seconds, [result.ReadSeconds, result.SolveSeconds]);
        WriteRecord(ResultFileLayout.Violation, result.Violation);
        WriteRecord(ResultFileLayout.Stationarity, result.Stationarity);
        WriteList(ResultFileLayout.Buses, result.Buses);
        foreach (var kind in Device.Listed.Where(kind => kind.IsAlwaysWritten || kind.CountIn(result) > 0))
        {
            WriteList(kind.Key, kind.Fields, kind.Rows(result));
        }

        WriteList(ResultFileLayout.History, result.History);
        _json.WriteEndObject();
        _json.Flush();
    }

    public void Dispose()
    {
        _lineJson.Dispose();
        _json.Dispose();
    }

    private void WriteTexts(string name, IReadOnlyList<string> texts)
    {
        _json.WriteStartArray(name);
        foreach (string text in texts)
        {
            _json.WriteStringValue(text);
        }

        _json.WriteEndArray();
    }

    private void WriteRecord<T>(ResultShape<T> shape, T? record)
        where T : class
    {
        _json.WritePropertyName(shape.Name);
        if (record is null)
        {
            _json.WriteNullValue();
        }
        else
        {
            WriteRow([], Encode(shape.Fields), shape.ToRow(record));
        }
    }

    private void WriteList<T>(ResultShape<T> shape, IReadOnlyList<T> records) => WriteList(shape.Name, shape.Fields, records.Select(shape.ToRow));

    private void WriteList(string key, ResultField[] fields, IEnumerable<double[]> rows)
    {
        var names = Encode(fields);
        _json.WriteStartArray(key);
        foreach (double[] row in rows)
        {
            WriteRow("\n    "u8, names, row);
        }

        _json.WriteEndArray();
    }

    private void WriteRow(ReadOnlySpan<byte> indent, JsonEncodedText[] names, double[] row)
    {
        _line.ResetWrittenCount();
        _line.Write(indent);
        _lineJson.Reset();
        _lineJson.WriteStartObject();
        for (int k = 0; k < row.Length; k++)
        {
            WriteNumber(_lineJson, names[k], row[k]);
        }

        _lineJson.WriteEndObject();
        _lineJson.Flush();
        _json.WriteRawValue(_line.WrittenSpan, skipInputValidation: true);
        if (_json.BytesPending > FlushBytes)
        {
            _json.Flush();
        }
    }

    private static JsonEncodedText[] Encode(ResultField[] fields) => Array.ConvertAll(fields, field => JsonEncodedText.Encode(field.Name));

    /// <summary>Writes a number, or null for one that JSON cannot hold.</summary>
    public static void WriteNumber(Utf8JsonWriter target, JsonEncodedText name, double value)
    {
        if (double.IsFinite(value))
        {
            target.WriteNumber(name, value);
        }
        else
        {
            target.WriteNull(name);
        }
    }
}
