namespace TwoLevelAdmm.Opf;

/// <summary>Stores a result as JSON. Numbers keep full precision, and one that is not finite is stored as null.</summary>
public static class ResultFile
{
    /// <summary>The format that is written, and the latest that is read.</summary>
    internal const int Format = 1;

    /// <summary>Writes a result as UTF-8, and leaves the stream open.</summary>
    public static void Write(Stream stream, OpfResult result) => Write(stream, result, new());

    /// <summary>Writes a result with the names that its network gives buses, units and circuits. They are for other readers: a result holds none.</summary>
    public static void Write(Stream stream, OpfResult result, Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        using var writer = new ResultFileWriter(stream, result);
        writer.Write(network);
    }

    /// <summary>Reads a result, and leaves the stream open.</summary>
    /// <param name="stream">The JSON text, in UTF-8.</param>
    /// <param name="name">What error messages call the stream.</param>
    /// <exception cref="InputException">The text is no result, or is of a later format.</exception>
    public static OpfResult Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new ResultFileReader(name).Read(stream);
    }

    /// <summary>Reads a result from a file.</summary>
    /// <exception cref="InputException">The file cannot be read, is no result, or is of a later format.</exception>
    public static OpfResult Load(string path) => InputFile.Read(path, stream => Read(stream, path));

    /// <summary>Writes a result to a file. An existing file is replaced only once the new one is whole.</summary>
    public static void Save(string path, OpfResult result) => AtomicFile.Write(path, stream => Write(stream, result));

    /// <summary>The same, with the names that its network gives buses, units and circuits.</summary>
    public static void Save(string path, OpfResult result, Network network) => AtomicFile.Write(path, stream => Write(stream, result, network));

    /// <summary>A status as files and the command line spell it.</summary>
    internal static string Spell(OpfStatus status) => status switch
    {
        OpfStatus.Optimal => "optimal",
        OpfStatus.Consensus => "consensus",
        OpfStatus.Stopped => "stopped",
        OpfStatus.Failed => "failed",
        OpfStatus.Infeasible => "infeasible",
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };

    /// <summary>An objective as files and the command line spell it.</summary>
    internal static string Spell(OpfObjective objective) => objective == OpfObjective.Losses ? "losses" : "cost";
}
