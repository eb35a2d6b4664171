namespace TwoLevelAdmm.Opf;

/// <summary>A network together with everything else that its case file holds.</summary>
internal sealed class CaseDocument
{
    private static readonly string[] Endings = [".gz", ".txt", ".mat", ".m"];

    private readonly CaseTables _tables;

    private CaseDocument(CaseTables tables, Network network) => (_tables, Network) = (tables, network);

    public Network Network { get; }

    public static CaseDocument Load(string path) => InputFile.Read(path, stream => Read(stream, path));

    public static CaseDocument Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        try
        {
            var tables = ReadTables(InputBytes.Read(stream));
            var document = new CaseDocument(tables, NetworkReader.Read(tables, NetworkName(name)));
            NetworkValidator.Validate(document.Network, (part, row) => ContentException.Place(name, document.LineOf(part, row)));
            return document;
        }
        catch (ContentException error)
        {
            throw error.In(name);
        }
    }

    /// <summary>The document of a network built in code.</summary>
    public static CaseDocument From(Network network)
    {
        NetworkValidator.Validate(network);
        return new(NetworkTables.Of(network), network);
    }

    /// <summary>Writes the case with a result of its network. The function's name is made valid if it is not.</summary>
    public void WriteSolved(TextWriter writer, OpfResult result, string functionName) => SolvedCaseWriter.Write(writer, _tables, Network, result, functionName);

    private static CaseTables ReadTables(ArraySegment<byte> bytes)
    {
        if (MatFile.Matches(bytes))
        {
            return CaseTables.Find(MatFile.Read(bytes), []);
        }

        var script = CaseScript.Run(InputText.ToUtf8(bytes), UnsupportedFields.Refusal);
        return CaseTables.Find(script.Variables, script.Outputs);
    }

    private static string NetworkName(string path)
    {
        string name = Path.GetFileName(path);
        foreach (string ending in Endings)
        {
            name = name.Length > ending.Length && name.EndsWith(ending, StringComparison.OrdinalIgnoreCase) ? name[..^ending.Length] : name;
        }

        return name;
    }

    private int LineOf(NetworkPart part, int row) => part switch
    {
        NetworkPart.BaseMva => _tables.BaseMva.Line,
        NetworkPart.Bus => _tables.Bus.LineOf(row),
        NetworkPart.Generator => _tables.Gen.LineOf(row),
        NetworkPart.GeneratorCost => _tables.GenCost.LineOf(row),
        NetworkPart.ReactiveCost => _tables.GenCost.LineOf(_tables.Gen.Rows + row),
        NetworkPart.Branch => _tables.Branch.LineOf(row),
        NetworkPart.DcLine => _tables.DcLine.LineOf(row),
        NetworkPart.DcLineCost => _tables.DcLineCost.LineOf(row),
        _ => _tables.Bus.Line,
    };
}
