namespace TwoLevelAdmm.Opf;

/// <summary>Reads the costs from a PSS/E ROP file. A unit names a dispatch table, and that names a curve.</summary>
internal sealed class RopFile
{
    private const int PolynomialType = 1, LinearType = 2;

    private static readonly PsseLayout Dispatch = PsseLayout.Of("generator dispatch", "bus genid - dsptbl");
    private static readonly PsseLayout Table = PsseLayout.Of("dispatch table", "tbl - - fuelcost ctyp - ctbl");
    private static readonly PsseLayout Linear = PsseLayout.Of("piecewise linear cost", "ltbl npairs");
    private static readonly PsseLayout Point = PsseLayout.Of(Linear.Title, "mw cost");
    private static readonly PsseLayout Quadratic = PsseLayout.Of("piecewise quadratic cost", "qtbl - - npairs");
    private static readonly PsseLayout Polynomial = PsseLayout.Of("polynomial cost", "ptbl - cost costlin costquad costexp");

    private readonly RawLines _lines;
    private readonly Tally _notes;
    private readonly List<PsseRecord> _units = [];
    private readonly Dictionary<int, PsseRecord> _tables = [];
    private readonly Dictionary<int, PsseRecord> _polynomials = [];
    private readonly Dictionary<int, (PsseRecord Record, (double Mw, double Cost)[] Points)> _curves = [];

    private RopFile(RawLines lines, Tally notes) => (_lines, _notes) = (lines, notes);

    /// <summary>Each unit's row from 1, its cost, and the line that names the unit.</summary>
    public static List<(int Row, CostCurve Cost, int Line)> Read(ArraySegment<byte> utf8, EquipmentIndex index, Tally notes)
    {
        using var lines = new RawLines(utf8, labelsHoldBlanks: true);
        var file = new RopFile(lines, notes);
        file.ReadSections();
        Dictionary<int, CostCurve> costs = [];
        return file._units is [] ? throw new ContentException($"{Dispatch.Title} data: there is none, so the file gives no costs.") : file._units.ConvertAll(unit =>
        {
            int table = unit.Code("dsptbl", null);
            if (costs.TryGetValue(table, out var cost))
            {
                notes.Add("Units that share a dispatch table, each given its whole curve", $"that on line {unit.Line}");
            }

            return (index.Unit(unit.Bus("bus"), unit.Id("genid"), unit.Line), cost ?? (costs[table] = file.CostOf(unit, table)), unit.Line);
        });
    }

    private void ReadSections()
    {
        _lines.SkipBlankLines();
        if (_lines.Take("modification code").Fields is [_, _, ..] fields && fields.Skip(1).Any(field => field.Length > 0))
        {
            throw new ContentException($"this is no ROP file, whose first record is a lone 0, and no cost table, which needs headings.", 1);
        }

        Skip("bus voltage", "adjustable bus shunt", "bus load", "adjustable bus load");
        _units.AddRange(Records(Dispatch));
        Index(_tables, Records(Table).Select(record => (record, record)), "tbl");
        Skip("generation reserve", "reactive capability", "adjustable branch reactance");
        Index(_curves, _lines.Records(Linear.Title).Select(_ => ReadCurve()).Select(curve => (curve.Record, curve)), "ltbl");
        foreach (var record in Records(Quadratic))
        {
            Points(record, Quadratic.Title);
        }

        Index(_polynomials, Records(Polynomial).Select(record => (record, record)), "ptbl");
        for (; !_lines.AtEnd && !_lines.AtQuit; _lines.Take("constraint"))
        {
            if (_lines.Current.Fields is [not "0", ..])
            {
                _notes.Add("Lines of reserves and constraints left out", $"line {_lines.Current.Number}");
            }
        }
    }

    private IEnumerable<PsseRecord> Records(PsseLayout layout) => _lines.Records(layout.Title).Select(_ => new PsseRecord(layout, _lines.Take(layout.Title)));

    private void Skip(params string[] titles)
    {
        foreach (var record in titles.SelectMany(title => Records(PsseLayout.Of(title))))
        {
            _notes.Add($"Records of {record.Section} data left out", $"line {record.Line}");
        }
    }

    /// <summary>A label may hold blanks, so the count is taken from the line's end.</summary>
    private (PsseRecord Record, (double Mw, double Cost)[] Points) ReadCurve()
    {
        var line = _lines.Take(Linear.Title);
        var record = new PsseRecord(Linear, line with { Fields = [line.Fields[0], line.Fields.Skip(1).LastOrDefault(field => field.Length > 0, "")] });
        return (record, Points(record, Linear.Title));
    }

    private (double Mw, double Cost)[] Points(PsseRecord record, string title) => [.. Enumerable.Range(0, record.Code("npairs", null, 1, short.MaxValue))
        .Select(_ => new PsseRecord(Point, _lines.Take(title)))
        .Select(point => (point.Number("mw", null), point.Number("cost", null)))];

    private static void Index<T>(Dictionary<int, T> index, IEnumerable<(PsseRecord Record, T Value)> entries, string field)
    {
        foreach (var (record, value) in entries)
        {
            if (!index.TryAdd(record.Code(field, null), value))
            {
                throw record.Fault($"number {record.Code(field, null)} is repeated.");
            }
        }
    }

    /// <summary>A curve is in units of fuel, whose price the table has.</summary>
    private CostCurve CostOf(PsseRecord unit, int number)
    {
        var table = _tables.GetValueOrDefault(number) ?? throw unit.Fault($"there is no dispatch table {number}.");
        double price = table.Number("fuelcost", 1);
        int curve = table.Code("ctbl", null);
        return table.Code("ctyp", PolynomialType) switch
        {
            LinearType when _curves.TryGetValue(curve, out var linear) => CostCurve.PiecewiseLinear([.. linear.Points.Select(point => (point.Mw, price * point.Cost))]),
            PolynomialType when _polynomials.TryGetValue(curve, out var terms) => terms.Number("costexp") == 0
                ? CostCurve.Polynomial(price * terms.Number("costquad"), price * terms.Number("costlin"), price * terms.Number("cost"))
                : throw terms.Fault($"the solver does not model an exponential term."),
            LinearType or PolynomialType => throw table.Fault($"there is no curve {curve} of its type; the file may be truncated."),
            int type => throw table.Fault($"CTYP is {type}, and only 1 (polynomial) and 2 (piecewise linear) can be read."),
        };
    }
}
