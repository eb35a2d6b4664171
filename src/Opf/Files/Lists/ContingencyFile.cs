namespace TwoLevelAdmm.Opf;

/// <summary>Reads lists of contingencies: CSV tables, MATPOWER change tables and PSS/E CON files, plain or gzip, told apart by their content.</summary>
public static class ContingencyFile
{
    /// <summary>Reads the list at a path.</summary>
    /// <param name="path">The file.</param>
    /// <param name="network">The network whose equipment the list names.</param>
    /// <param name="warnings">Receives what the user should know, such as that some equipment is out of service already.</param>
    /// <exception cref="InputException">The file cannot be read, names unknown equipment, or has a change that is not an outage.</exception>
    public static IReadOnlyList<Contingency> Load(string path, Network network, ICollection<string>? warnings = null) =>
        InputFile.Read(path, stream => Read(stream, path, network, warnings));

    /// <summary>Reads a list from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The content of a list.</param>
    /// <param name="name">The file's name, for messages.</param>
    /// <param name="network">The network whose equipment the list names.</param>
    /// <param name="warnings">Receives what the user should know, such as that some equipment is out of service already.</param>
    /// <inheritdoc cref="Load" path="/exception"/>
    public static IReadOnlyList<Contingency> Read(Stream stream, string name, Network network, ICollection<string>? warnings = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        var list = InputFile.Parse(stream, name, bytes => Read(bytes, new OutageList(network)));
        foreach (string warning in list.Notes.Warnings)
        {
            warnings?.Add($"{Path.GetFileName(name)}: {warning}");
        }

        return list.Contingencies;
    }

    private static OutageList Read(ArraySegment<byte> bytes, OutageList list)
    {
        if (MatFile.Matches(bytes))
        {
            ChangeTable.Read(MatFile.Read(bytes), [], list);
            return list;
        }

        var utf8 = InputText.ToUtf8(bytes);
        string first = InputText.Lines(utf8, InputLimits.Bytes).Select(line => line.Text.Trim()).FirstOrDefault(text => text is not ([] or ['#' or '%', ..]) && !ConFile.IsComment(text), "");
        if (ConFile.Starts(first))
        {
            ConFile.Read(utf8, list);
        }
        else if (ChangeTable.Starts(first))
        {
            var script = CaseScript.Run(utf8);
            ChangeTable.Read(script.Variables, script.Outputs, list);
        }
        else
        {
            OutageTable.Read(utf8, list);
        }

        return list;
    }
}
