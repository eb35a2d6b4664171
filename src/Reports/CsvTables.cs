using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A result as CSV tables, whose columns are named as in the result file.</summary>
public static class CsvTables
{
    private const int Format = 1;

    // All are written, even when empty, so that none is left over from an earlier run.
    private static readonly (string FileName, Action<TextWriter, Network, OpfResult> Write)[] Tables =
    [
        ("buses.csv", WriteBuses),
        .. Device.Listed.Where(kind => kind.IsAlwaysWritten).Select(TableOf),
        ("history.csv", (text, _, result) => WriteTable(text, ResultFileLayout.History, result.History)),
        ("summary.csv", (text, _, result) => WriteSummary(text, result)),
    ];

    /// <summary>The tables, by the names of their files. Later versions may add some.</summary>
    public static IReadOnlyList<string> FileNames { get; } = [.. Tables.Select(table => table.FileName)];

    /// <summary>Writes one of the tables that <see cref="FileNames"/> lists, as UTF-8, and leaves the stream open.</summary>
    /// <exception cref="InputException">The result is not one of this network.</exception>
    public static void Write(Stream stream, string fileName, Network network, OpfResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(result);
        var write = Array.Find(Tables, table => table.FileName == fileName).Write
            ?? throw new ArgumentException($"There is no table '{fileName}'. The tables are {string.Join(", ", FileNames)}.", nameof(fileName));
        TextOutput.Write(stream, text => write(text, network, result));
    }

    /// <summary>Writes every table into a folder, which is made if need be. An existing file is replaced only once the new one is whole.</summary>
    /// <inheritdoc cref="Write" path="/exception"/>
    public static void Save(string folder, Network network, OpfResult result)
    {
        Directory.CreateDirectory(folder);
        foreach (string fileName in FileNames)
        {
            AtomicFile.Write(Path.Join(folder, fileName), stream => Write(stream, fileName, network, result));
        }
    }

    private static (string FileName, Action<TextWriter, Network, OpfResult> Write) TableOf(Equipment kind) =>
        (kind.Key.ToLowerInvariant() + ".csv", (text, _, result) => WriteTable<double[]>(text, new(kind.Key, kind.Fields, row => row, row => row), kind.Rows(result)));

    private static void WriteBuses(TextWriter text, Network network, OpfResult result)
    {
        var names = network.Buses.Where(bus => bus.InService).ToDictionary(bus => bus.Id, bus => bus.Name);
        text.WriteLine(Header(ResultFileLayout.Buses) + ",name");
        foreach (var bus in result.Buses)
        {
            text.WriteLine($"{Row(ResultFileLayout.Buses, bus)},{Cell(names[bus.Id])}");
        }
    }

    private static void WriteTable<T>(TextWriter text, ResultShape<T> shape, IEnumerable<T> records)
    {
        text.WriteLine(Header(shape));
        foreach (var record in records)
        {
            text.WriteLine(Row(shape, record));
        }
    }

    private static void WriteSummary(TextWriter text, OpfResult result)
    {
        text.WriteLine($"format,case,method,status,message,minimized,objective,lowerBound,regions,tieLines,{Header(ResultFileLayout.Violation)}");
        text.WriteLine(string.Join(
            ',',
            Cell(Format),
            Cell(result.Case),
            result.Method,
            ResultFile.Spell(result.Status),
            Cell(result.Message),
            ResultFile.Spell(result.Minimized),
            Cell(result.Objective),
            Cell(result.LowerBound ?? double.NaN),
            Cell(result.Regions),
            Cell(result.TieLines),
            Row(ResultFileLayout.Violation, result.Violation)));
    }

    private static string Header<T>(ResultShape<T> shape) => string.Join(',', shape.Fields.Select(field => field.Name));

    private static string Row<T>(ResultShape<T> shape, T record) => string.Join(',', Array.ConvertAll(shape.ToRow(record), Cell));

    private static string Cell(double number) => double.IsFinite(number) ? $"{number}" : "";

    /// <summary>Quoted text. A spreadsheet would run what starts like a formula, so that gets an apostrophe in front.</summary>
    private static string Cell(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return "";
        }

        bool looksLikeFormula = text[0] is '\t' or '\r' || text.TrimStart() is ['=' or '+' or '-' or '@', ..];
        return $"\"{(looksLikeFormula ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
