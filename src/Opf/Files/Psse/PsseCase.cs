namespace TwoLevelAdmm.Opf;

/// <summary>The records of a RAW or RAWX file, by the names that RAWX has for its tables.</summary>
internal sealed class PsseCase
{
    /// <summary>What messages call each table that is used.</summary>
    public static readonly Dictionary<string, string> Titles = new()
    {
        ["caseid"] = "case identification",
        ["general"] = "system-wide",
        ["bus"] = "bus",
        ["load"] = "load",
        ["fixshunt"] = "fixed shunt",
        ["generator"] = "generator",
        ["acline"] = "branch",
        ["sysswd"] = "switching device",
        ["transformer"] = "transformer",
        ["area"] = "area",
        ["twotermdc"] = "two-terminal DC",
        ["vscdc"] = "VSC DC",
        ["impcor"] = "impedance correction",
        ["ntermdc"] = "multi-terminal DC",
        ["ntermdcconv"] = "multi-terminal DC",
        ["facts"] = "FACTS",
        ["swshunt"] = "switched shunt",
        ["gne"] = "GNE",
        ["indmach"] = "induction machine",
        ["sub"] = "substation",
    };

    private readonly Dictionary<string, List<PsseRecord>> _tables = Titles.Keys.ToDictionary(table => table, _ => new List<PsseRecord>());
    private int _count;

    public int Revision { get; set; } = 35;

    public Tally Notes { get; } = new();

    public IReadOnlyList<PsseRecord> this[string table] => _tables[table];

    public static void CheckCount(int records, int line)
    {
        if (records > InputLimits.Records)
        {
            throw new ContentException($"the file has more than the limit of {InputLimits.Records:N0} records.", line);
        }
    }

    public void Add(string table, PsseRecord record)
    {
        CheckCount(++_count, record.Line);
        _tables[table].Add(record);
    }
}
