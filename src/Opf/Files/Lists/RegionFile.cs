using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads a table of <c>bus,region</c> rows, with or without a header.</summary>
public static class RegionFile
{
    /// <summary>How many missing buses a message lists.</summary>
    private const int ListedBuses = 10;

    /// <summary>Reads the region file at a path.</summary>
    /// <returns>The region of every bus in service, by bus number. Named regions are numbered from 1 in alphabetical order.</returns>
    /// <exception cref="InputException">The file cannot be read, or a bus is missing, repeated or unknown.</exception>
    public static IReadOnlyDictionary<int, int> Load(string path, Network network) => InputFile.Read(path, stream => Read(stream, path, network));

    /// <summary>Reads a region file from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The content of a region file.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="network">The network whose buses the file assigns.</param>
    /// <inheritdoc cref="Load"/>
    public static IReadOnlyDictionary<int, int> Read(Stream stream, string name, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return InputFile.Parse(stream, name, bytes =>
        {
            var rows = ReadRows(InputText.ToUtf8(bytes), network, out int titleLine);
            int[] buses = [.. network.Buses.Where(bus => bus.InService).Select(bus => bus.Id).Distinct()];
            if (buses.Where(bus => !rows.ContainsKey(bus)).ToArray() is { Length: > 0 } missing)
            {
                string listed = string.Join(", ", missing.Take(ListedBuses).Select(bus => bus.ToString(CultureInfo.InvariantCulture)));
                string more = missing.Length > ListedBuses ? FormattableString.Invariant($" and {missing.Length - ListedBuses} more") : "";
                string hint = titleLine > 0 ? FormattableString.Invariant($" Line {titleLine} has no bus number, and was taken for a title or header.") : "";
                throw new ContentException($"no region is given for {(missing.Length == 1 ? "bus" : "buses")} {listed}{more}.{hint}");
            }

            var numberOf = Numbering([.. buses.Select(bus => rows[bus].Region)]);
            return buses.ToDictionary(bus => bus, bus => numberOf(rows[bus].Region));
        });
    }

    private static Dictionary<int, (string Region, int Line)> ReadRows(ArraySegment<byte> utf8, Network network, out int titleLine)
    {
        titleLine = 0;
        var known = network.Buses.Select(bus => bus.Id).ToHashSet();
        Dictionary<int, (string Region, int Line)> rows = [];
        var columns = (Bus: 0, Region: 1, Count: 2);
        foreach (var (line, fields) in DelimitedRows.Read(utf8))
        {
            string Field(int column) => column < fields.Count ? fields[column] : "";
            if (Header(fields) is { } header && (rows.Count == 0 || header == columns))
            {
                (columns, titleLine) = (header, 0);
                continue;
            }

            // What stands above the first row is a title or header. A row mistaken for one shows as a missing bus.
            if (TableNumbers.Whole(Field(columns.Bus)) is not int bus)
            {
                if (rows.Count == 0)
                {
                    titleLine = line;
                    continue;
                }

                throw new ContentException($"\"{ContentException.Excerpt(Field(columns.Bus))}\" is not a bus number.", line);
            }

            FormattableString? fault = Field(columns.Region) switch
            {
                _ when fields.Count > columns.Count => $"the row has {fields.Count} fields, not {columns.Count}. With more than two columns, head the right ones 'bus' and 'region'.",
                _ when !known.Contains(bus) => $"{network.Name} has no bus {bus}.",
                "" or "#N/A" => $"bus {bus} has no region.",
                var region when TableNumbers.Whole(region) is null && TableNumbers.Plain(region) is not null => $"the region of bus {bus} is \"{ContentException.Excerpt(region)}\", but must be a whole number or a name.",
                var region when !rows.TryAdd(bus, (region, line)) => $"bus {bus} is repeated from line {rows[bus].Line}.",
                _ => (FormattableString?)null,
            };
            if (fault is not null)
            {
                throw new ContentException(fault, line);
            }
        }

        return rows.Count > 0 ? rows : throw new ContentException($"there are no rows of a bus number and a region, such as \"14,2\".");
    }

    /// <summary>The columns of a header that names both. A column called region wins over one called area, and that over a zone.</summary>
    private static (int Bus, int Region, int Count)? Header(List<string> fields)
    {
        int Column(params string[] names) => names
            .Select(name => fields.FindIndex(field => field.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(column => column >= 0, -1);

        return Column("bus", "bus_i", "bus_id", "bus id", "bus number", "node", "id") is >= 0 and int bus
            && Column("region", "region_id", "region id", "partition", "area", "area_id", "zone") is >= 0 and int region
            ? (bus, region, fields.Count) : null;
    }

    /// <summary>Numbers keep their values, unless some region has a name.</summary>
    private static Func<string, int> Numbering(string[] regions)
    {
        if (Array.TrueForAll(regions, region => TableNumbers.Whole(region) is not null))
        {
            return region => TableNumbers.Whole(region)!.Value;
        }

        var comparer = StringComparer.OrdinalIgnoreCase;
        var numbers = regions.Distinct(comparer).Order(comparer).Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1, comparer);
        return region => numbers[region];
    }
}
