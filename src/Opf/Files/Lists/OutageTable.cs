namespace TwoLevelAdmm.Opf;

/// <summary>Reads outages from a CSV table, which names equipment by row or by buses and identifier.</summary>
internal static class OutageTable
{
    /// <summary>The headings of each column, in the order of <see cref="Column"/>.</summary>
    private static readonly string[][] Headings =
    [
        ["name", "contingency", "label", "outage"],
        ["kind", "type"],
        ["row"],
        ["from", "frombus", "fbus"],
        ["to", "tobus", "tbus"],
        ["circuit", "ckt", "circuitid"],
        ["bus", "genbus"],
        ["id", "unit", "unitid", "genid"],
    ];

    private enum Column
    {
        Name,
        Kind,
        Row,
        From,
        To,
        Circuit,
        Bus,
        Id,
    }

    public static void Read(ArraySegment<byte> utf8, OutageList list)
    {
        var table = HeadedTable.Find(utf8, key => Array.Exists(Headings, keys => keys.Contains(key)));
        int[] columns = table is null ? [] : [.. Headings.Select(table.Column)];
        if (table is not null && Array.Exists([Column.Row, Column.From, Column.Bus], column => columns[(int)column] >= 0))
        {
            foreach (var (line, fields) in table.Rows)
            {
                Add(list, column => columns[(int)column] < 0 ? "" : fields[columns[(int)column]], line);
            }

            return;
        }

        foreach (var (line, fields) in DelimitedRows.Read(utf8))
        {
            if (fields is not ([_, _, _] or [_, _]) || IsBranch(fields[^2]) is null)
            {
                throw new ContentException($"expected the headings of a contingency list, such as \"name,kind,row\", \"name,from,to,circuit\" or \"name,bus,id\".", line);
            }

            Add(list, column => column <= Column.Row ? fields.ElementAtOrDefault((int)column + fields.Count - 3) ?? "" : "", line);
        }
    }

    private static bool? IsBranch(string kind) => HeadedTable.Key(kind) switch
    {
        "branch" or "line" or "transformer" => true,
        "generator" or "gen" or "unit" or "machine" => false,
        _ => null,
    };

    private static void Add(OutageList list, Func<Column, string> cell, int line)
    {
        bool Has(Column column) => cell(column).Length > 0;
        int Number(Column column, string what) => TableNumbers.Whole(cell(column))
            ?? throw new ContentException($"the {what} is \"{ContentException.Excerpt(cell(column))}\", but must be a whole number.", line);

        bool hasEnds = Has(Column.From) || Has(Column.To);
        bool isBranch = Has(Column.Kind)
            ? IsBranch(cell(Column.Kind)) ?? throw new ContentException($"the kind is \"{ContentException.Excerpt(cell(Column.Kind))}\", but must be 'branch' or 'generator'.", line)
            : hasEnds != Has(Column.Bus) ? hasEnds : throw new ContentException($"the row must give a kind and a row, or from and to buses, or a unit's bus.", line);
        int? named = isBranch
            ? hasEnds ? list.Index.Branch(Number(Column.From, "from bus"), Number(Column.To, "to bus"), cell(Column.Circuit), line) : null
            : Has(Column.Bus) ? list.Index.Unit(Number(Column.Bus, "bus"), cell(Column.Id), line) : null;
        int row = named is null || Has(Column.Row) ? Number(Column.Row, "row") : named.Value;
        if (named is not null && named != row)
        {
            throw new ContentException($"the row is given as {row}, but the buses and identifier are those of row {named}.", line);
        }

        // Names that look alike must be one contingency, whichever blanks they were typed with.
        string name = string.Join(' ', cell(Column.Name).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        (isBranch ? list.AddBranch : (Action<string, double, int>)list.AddUnit)(name, row, line);
    }
}
