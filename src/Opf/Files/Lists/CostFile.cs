namespace TwoLevelAdmm.Opf;

/// <summary>Reads units' costs from a PSS/E ROP file or a CSV table, plain or gzip, told apart by their content.</summary>
public static class CostFile
{
    /// <summary>Reads the costs at a path.</summary>
    /// <returns>The network with those costs. A unit that the file does not name keeps its own.</returns>
    /// <exception cref="InputException">The file cannot be read, names an unknown unit or one twice, or has a cost that cannot be used.</exception>
    public static Network Load(string path, Network network) => InputFile.Read(path, stream => Read(stream, path, network));

    /// <summary>Reads costs from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The content of a cost file.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="network">The network whose units the file names.</param>
    /// <inheritdoc cref="Load"/>
    public static Network Read(Stream stream, string name, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return InputFile.Parse(stream, name, bytes =>
        {
            var utf8 = InputText.ToUtf8(bytes);
            var (index, notes) = (new EquipmentIndex(network), new Tally());
            Generator[] units = [.. network.Generators];
            Dictionary<int, int> lineOfRow = [];
            foreach (var (row, cost, line) in RawFile.Matches(utf8) && utf8.AsSpan().TrimStart(" \t\r\n"u8)[0] != ',' ? RopFile.Read(utf8, index, notes) : CostTable.Read(utf8, index))
            {
                var unit = units[row - 1] = units[row - 1] with { Cost = cost };
                var fault = !lineOfRow.TryAdd(row, line) ? $"is repeated from line {lineOfRow[row]}." : index.IsLive(unit) ? CostCurveCheck.FaultOf(cost) : null;
                if (fault is not null)
                {
                    throw new ContentException($"the cost of {Name(unit, row)} {fault}", line);
                }
            }

            foreach (var (k, unit) in units.Index().Where(unit => unit.Item.Cost is null && index.IsLive(unit.Item)))
            {
                notes.Add("Units in service that still have no cost", Name(unit, k + 1));
            }

            return network with { Generators = units, Warnings = [.. network.Warnings, .. notes.Warnings.Select(warning => $"{Path.GetFileName(name)}: {warning}")] };
        });
    }

    private static FormattableString Name(Generator unit, int row) =>
        unit.UnitId is null ? $"generator row {row} at bus {unit.Bus}" : (FormattableString)$"unit {ContentException.Excerpt(unit.UnitId)} at bus {unit.Bus}";
}
