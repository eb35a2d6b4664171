using System.Text;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A result as CSV tables, whose columns are named as in the result file.</summary>
public static class CsvTables
{
    private static readonly Table[] Tables = [.. EquipmentTables.All, .. RunTables.All];

    /// <summary>Every table that any result may have.</summary>
    internal static IEnumerable<string> FileNames => Tables.Select(table => table.FileName);

    /// <summary>A result's tables, by the names of their files. Those on stores, contingencies, periods and imbalance are among them only if it has such.</summary>
    public static IReadOnlyList<string> FileNamesOf(OpfResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return [.. Tables.Where(table => table.Applies(result)).Select(table => table.FileName)];
    }

    /// <summary>Writes one table as UTF-8, and leaves the stream open.</summary>
    /// <param name="stream">Where it goes.</param>
    /// <param name="fileName">The table, as in "buses.csv".</param>
    /// <param name="network">The network that was solved, for its names.</param>
    /// <param name="result">Its result.</param>
    /// <exception cref="ArgumentException">There is no such table.</exception>
    public static void Write(Stream stream, string fileName, Network network, OpfResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(result);
        var table = Array.Find(Tables, each => each.FileName == fileName)
            ?? throw new ArgumentException($"There is no table '{fileName}'. The tables are {string.Join(", ", FileNames)}.", nameof(fileName));
        TextOutput.Write(stream, text => table.Write(new CsvWriter(text).Word(table.Headings), network, result));
    }

    /// <summary>
    /// Writes a result's tables into a folder, which is made if need be. An existing file is replaced only once the new one
    /// is whole. A table that another kind of result left there is emptied, so that it is not taken for this one's.
    /// </summary>
    public static void Save(string folder, Network network, OpfResult result)
    {
        var own = FileNamesOf(result);
        Directory.CreateDirectory(folder);
        foreach (var table in Tables)
        {
            string path = Path.Join(folder, table.FileName);
            if (own.Contains(table.FileName) || StartsWith(path, table.Headings))
            {
                AtomicFile.Write(path, stream => Write(stream, table.FileName, network, own.Contains(table.FileName) ? result : new()));
            }
        }
    }

    private static bool StartsWith(string path, string headings)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = File.OpenRead(path);
        byte[] start = new byte[headings.Length];
        return file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length && Encoding.UTF8.GetString(start) == headings;
    }
}
