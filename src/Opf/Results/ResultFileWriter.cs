using System.Buffers;
using System.Text.Json;

namespace TwoLevelAdmm.Opf;

/// <summary>Writes a result as JSON with one record to a line, which keeps the file small and fit for line-based tools.</summary>
internal sealed class ResultFileWriter : IDisposable
{
    private const int FlushBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Utf8JsonWriter lineJson;
    private readonly Utf8JsonWriter json;

    public ResultFileWriter(Stream stream)
    {
        json = new(stream, new() { Indented = true, NewLine = "\n" });
        lineJson = new(line, new() { SkipValidation = true });
    }

    public void Write(OpfResult result)
    {
        json.WriteStartObject();
        json.WriteNumber("format", ResultFile.Format);
        json.WriteString("case", result.Case);
        json.WriteString("method", result.Method);
        json.WriteString("status", ResultFile.Spell(result.Status));
        json.WriteString("message", result.Message);
        WriteTexts("causes", result.Causes);
        WriteTexts("warnings", result.Warnings);
        json.WriteString("minimized", ResultFile.Spell(result.Minimized));
        WriteNumber(json, JsonEncodedText.Encode("objective"), result.Objective);
        WriteNumber(json, JsonEncodedText.Encode("lowerBound"), result.LowerBound ?? double.NaN);
        json.WriteNumber("regions", result.Regions);
        json.WriteNumber("tieLines", result.TieLines);
        json.WriteNumber("couplingRows", result.CouplingRows);
        WriteRecord(ResultFileLayout.Iterations, result.Iterations);
        WriteRecord(ResultFileLayout.Seconds, [result.ReadSeconds, result.SolveSeconds]);
        WriteRecord(ResultFileLayout.Violation, result.Violation);
        WriteRecord(ResultFileLayout.Stationarity, result.Stationarity);
        WriteList(ResultFileLayout.Buses, result.Buses);
        WriteList(ResultFileLayout.Generators, result.Generators);
        WriteList(ResultFileLayout.Branches, result.Branches);
        WriteList(ResultFileLayout.DcLines, result.DcLines);
        WriteList(ResultFileLayout.History, result.History);
        json.WriteEndObject();
        json.Flush();
    }

    public void Dispose()
    {
        lineJson.Dispose();
        json.Dispose();
    }

    private void WriteTexts(string name, IReadOnlyList<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private void WriteRecord<T>(ResultShape<T> shape, T? record)
        where T : class
    {
        json.WritePropertyName(shape.Name);
        if (record is null)
        {
            json.WriteNullValue();
        }
        else
        {
            WriteRow([], Encode(shape.Fields), shape.ToRow(record));
        }
    }

    private void WriteList<T>(ResultShape<T> shape, IReadOnlyList<T> records)
    {
        var names = Encode(shape.Fields);
        json.WriteStartArray(shape.Name);
        foreach (var record in records)
        {
            WriteRow("\n    "u8, names, shape.ToRow(record));
        }

        json.WriteEndArray();
    }

    private void WriteRow(ReadOnlySpan<byte> indent, JsonEncodedText[] names, double[] row)
    {
        line.ResetWrittenCount();
        line.Write(indent);
        lineJson.Reset();
        lineJson.WriteStartObject();
        for (int k = 0; k < row.Length; k++)
        {
            WriteNumber(lineJson, names[k], row[k]);
        }

        lineJson.WriteEndObject();
        lineJson.Flush();
        json.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
        if (json.BytesPending > FlushBytes)
        {
            json.Flush();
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
