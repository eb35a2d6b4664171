namespace TwoLevelAdmm.Opf;

/// <summary>A case as MATPOWER's tables, and what they cannot say of a file of another format.</summary>
internal sealed record CaseSource(CaseTables Tables, StoredState? Stored = null);

/// <summary>A network together with everything else that its case file holds.</summary>
internal sealed class CaseDocument(Network network, CaseSource source)
{
    private static readonly string[] Endings = [".gz", ".txt", ".mat", ".m", ".raw", ".rawx"];

    public Network Network => network;

    public CaseSource Source => source;

    public static CaseDocument Load(string path, CaseFileOptions? options = null) => InputFile.Read(path, stream => Read(stream, path, options ?? new()));

    public static CaseDocument Read(Stream stream, string name) => Read(stream, name, new CaseFileOptions());

    public static CaseDocument Read(Stream stream, string name, CaseFileOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(options.RatingSet, options.EmergencyRatingSet ?? 1), 1, nameof(options));
        var document = InputFile.Parse(stream, name, bytes =>
        {
            try
            {
                return Read(bytes, name, options);
            }
            catch (ContentException) when (ForeignFormats.Refusal(bytes, name) is { } refusal)
            {
                throw refusal;
            }
        });
        if (options.CostsPath is null)
        {
            return document;
        }

        var priced = CostFile.Load(options.CostsPath, document.Network);
        NetworkTables.SetCosts(priced, document.Source.Tables.Fields);
        return new(priced, document.Source);
    }

    /// <summary>The document of a network built in code.</summary>
    public static CaseDocument From(Network network)
    {
        NetworkValidator.Validate(network);
        return new(network, new(NetworkTables.Of(network)));
    }

    /// <summary>Writes the case with a result of its network. The function's name is made valid if it is not.</summary>
    public void WriteSolved(TextWriter writer, OpfResult result, string functionName)
    {
        if (Device.Listed.FirstOrDefault(kind => kind.Rows(result).Any(row => row[0] < 1 || row[0] > kind.CountIn(network))) is { } stray)
        {
            throw new InputException($"The result is not one of {network.Name}: it has {stray.Plural} that the network lacks.");
        }

        CaseWriter.WriteSolved(writer, source.Tables, network, result, functionName);
    }

    /// <summary>Writes the case as plain tables, with its stored state.</summary>
    public void WritePlain(TextWriter writer, string functionName) => CaseWriter.WritePlain(writer, source.Tables, network, functionName);

    /// <summary>How well the network, whose grid this must be, balances at the state that its file stores.</summary>
    public StoredBalance Balance(Grid grid) => StoredBalance.Of(network, grid, source.Tables, source.Stored);

    private static CaseDocument Read(ArraySegment<byte> bytes, string name, CaseFileOptions options)
    {
        if (MatFile.Matches(bytes))
        {
            return FromTables(CaseTables.Find(MatFile.Read(bytes), []), name, options);
        }

        var utf8 = InputText.ToUtf8(bytes);
        if (RawFile.Matches(utf8) || RawxFile.Matches(utf8))
        {
            return FromPsse(RawFile.Matches(utf8) ? RawFile.Read(utf8) : RawxFile.Read(utf8), name, options);
        }

        var script = CaseScript.Run(utf8, UnsupportedFields.Refusal);
        return FromTables(CaseTables.Find(script.Variables, script.Outputs), name, options);
    }

    private static CaseDocument FromTables(CaseTables tables, string name, CaseFileOptions options)
    {
        tables.ChooseRatings(options.RatingSet, options.EmergencyRatingSet);
        var network = NetworkReader.Read(tables, NetworkName(name));
        NetworkValidator.Validate(network, (part, row) => ContentException.Place(name, tables.LineOf(part, row)));
        return new(network, new(tables));
    }

    private static CaseDocument FromPsse(PsseCase records, string name, CaseFileOptions options)
    {
        var draft = new NetworkDraft(records, options.RatingSet, options.EmergencyRatingSet);
        var network = PsseNetwork.Read(draft, options.LeaveOutUnsupported) with { Name = NetworkName(name) };
        NetworkValidator.Validate(network, (part, row) => draft.PlaceOf(name, part, row));
        return new(network, new(NetworkTables.Of(network, draft.Stored), draft.Stored));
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
}
