using System.Collections.ObjectModel;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Reads a table with a row for each period, and any of these columns: a label or time, <c>hours</c>, <c>load</c>,
/// <c>load:AREA</c>, <c>pd:BUS</c>, <c>qd:BUS</c> and <c>pmax:ROW</c>.
/// </summary>
public static class ProfileFile
{
    private const string Columns = "a label or time, hours, load, load:AREA, pd:BUS, qd:BUS and pmax:ROW";

    private enum Kind
    {
        Unknown,
        Label,
        Hours,
        Load,
        AreaLoad,
        ActiveLoad,
        ReactiveLoad,
        Output,
    }

    /// <summary>Reads the profile at a path.</summary>
    /// <exception cref="InputException">The file cannot be read, or has a gap, an ambiguous number, or an unknown column, area, bus or unit.</exception>
    public static IReadOnlyList<Period> Load(string path, Network network) => InputFile.Read(path, stream => Read(stream, path, network));

    /// <summary>Reads a profile from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The content of a profile.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="network">The network whose areas, buses and units the columns name.</param>
    /// <inheritdoc cref="Load"/>
    public static IReadOnlyList<Period> Read(Stream stream, string name, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return InputFile.Parse(stream, name, bytes => Read(InputText.ToUtf8(bytes), network));
    }

    private static List<Period> Read(ArraySegment<byte> utf8, Network network)
    {
        var table = HeadedTable.Find(utf8, key => KindOf(key) != Kind.Unknown) ?? throw new ContentException($"no line heads the columns. A profile may have {Columns}.");
        var columns = ColumnsOf(table, network);
        var numbers = new TableNumbers(table.Rows.SelectMany(row => row.Fields.Where((_, k) => columns[k].Kind != Kind.Label)), table.Separator);
        var columnsOf = Enumerable.Range(0, columns.Length).ToLookup(k => columns[k].Kind);
        List<Period> periods = [];
        foreach (var (line, fields) in table.Rows)
        {
            if (periods.Count == Period.MostPeriods)
            {
                throw new ContentException($"the profile has more than the limit of {Period.MostPeriods:N0} periods.", line);
            }

            if (columnsOf[Kind.Label].Select(k => fields[k]).FirstOrDefault(IsSummary) is { } summary)
            {
                throw new ContentException($"the row '{summary}' sums up others, and is no period. Remove it.", line);
            }

            double Value(int k) => Checked(numbers, fields[k], columns[k].Kind, table.Headings[k], line);
            IReadOnlyDictionary<int, double> Values(Kind kind) =>
                columnsOf.Contains(kind) ? columnsOf[kind].ToDictionary(k => columns[k].Item, Value) : ReadOnlyDictionary<int, double>.Empty;
            periods.Add(new()
            {
                Label = string.Join(' ', columnsOf[Kind.Label].Select(k => fields[k])).Trim() is { Length: > 0 } label ? label : null,
                Hours = columnsOf[Kind.Hours].Select(Value).FirstOrDefault(1),
                LoadFactor = columnsOf[Kind.Load].Select(Value).FirstOrDefault(1),
                AreaLoadFactors = Values(Kind.AreaLoad),
                LoadMw = Values(Kind.ActiveLoad),
                LoadMvar = Values(Kind.ReactiveLoad),
                MaxMw = Values(Kind.Output),
            });
        }

        return periods.Count > 0 ? periods : throw new ContentException($"there are no periods below the headings.", table.Line);
    }

    private static bool IsSummary(string label) => HeadedTable.Key(label).TrimEnd(':') is "total" or "totals" or "grandtotal" or "sum" or "summe" or "average" or "mean";

    private static Kind KindOf(string key) => key.Split(':') switch
    {
        ["label" or "time" or "hour" or "period" or "date" or "day" or "datetime" or "timestamp" or "step" or "name"] => Kind.Label,
        ["hours"] => Kind.Hours,
        ["load"] => Kind.Load,
        ["load", _] => Kind.AreaLoad,
        ["pd", _] => Kind.ActiveLoad,
        ["qd", _] => Kind.ReactiveLoad,
        ["pmax", _] => Kind.Output,
        _ => Kind.Unknown,
    };

    private static (Kind Kind, int Item)[] ColumnsOf(HeadedTable table, Network network)
    {
        var buses = network.Buses.Select(bus => bus.Id).ToHashSet();
        var areas = network.Buses.Select(bus => bus.Area).ToHashSet();
        HashSet<(Kind, int)> seen = [];
        return [.. table.Headings.Select((heading, k) =>
        {
            // Data frames leave the heading of their index empty.
            string key = HeadedTable.Key(heading);
            var kind = k == 0 && key.Length == 0 ? Kind.Label : KindOf(key);
            int? item = key.Split(':') is [_, var suffix] ? TableNumbers.Whole(suffix) : 0;
            FormattableString? fault = (kind, item) switch
            {
                (Kind.Unknown, _) or (_, null) => $"the heading is not known. A profile may have {Columns}.",
                (Kind.AreaLoad, int area) when !areas.Contains(area) => $"{network.Name} has no area {area}.",
                (Kind.ActiveLoad or Kind.ReactiveLoad, int bus) when !buses.Contains(bus) => $"{network.Name} has no bus {bus}.",
                (Kind.Output, int row) when row < 1 || row > network.Generators.Count => $"{network.Name} has no generator row {row}; its rows run from 1 to {network.Generators.Count}.",
                (not Kind.Label, int number) when !seen.Add((kind, number)) => $"the heading is repeated.",
                _ => (FormattableString?)null,
            };
            return fault is null ? (kind, item!.Value) : throw new ContentException($"column {k + 1} ('{ContentException.Excerpt(heading)}'): {fault}", table.Line);
        })];
    }

    private static double Checked(TableNumbers numbers, string cell, Kind kind, string heading, int line)
    {
        bool isFactor = kind is Kind.Load or Kind.AreaLoad;
        double value = isFactor && cell is [_, .., '%'] ? numbers.Read(cell[..^1].TrimEnd(), heading, line) / 100 : numbers.Read(cell, heading, line);
        return (kind == Kind.Hours && value <= 0) || (isFactor && value < 0)
            ? throw new ContentException($"column '{ContentException.Excerpt(heading)}': the value is {value}, but must be {(isFactor ? "zero or more" : "positive")}.", line)
            : value;
    }
}
