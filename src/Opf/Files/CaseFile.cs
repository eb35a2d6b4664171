using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Reads cases, plain or gzip, told apart by their content: MATPOWER's <c>.m</c> files and MAT-files, and PSS/E's RAW
/// and RAWX files. Writes them as MATPOWER's <c>.m</c> files, the same under every culture.
/// </summary>
public static class CaseFile
{
    /// <summary>What else the file of each network held. A changed copy of a network is not in here, since those tables no longer describe it.</summary>
    private static readonly ConditionalWeakTable<Network, CaseSource> Sources = [];

    /// <summary>Reads and checks the case at a path. The network is named after the file.</summary>
    /// <exception cref="InputException">The file cannot be read, is not understood in full, or is inconsistent.</exception>
    public static Network Load(string path) => Load(path, new());

    /// <inheritdoc cref="Load(string)"/>
    public static Network Load(string path, CaseFileOptions options) => InputFile.Read(path, stream => Read(stream, path, options));

    /// <summary>Reads and checks a case from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The content of a case file.</param>
    /// <param name="name">The file's name, for messages. Less its folder and endings, it also names the network.</param>
    /// <exception cref="InputException">The content cannot be read, is not understood in full, or is inconsistent.</exception>
    public static Network Read(Stream stream, string name) => Read(stream, name, new());

    /// <inheritdoc cref="Read(Stream, string)"/>
    public static Network Read(Stream stream, string name, CaseFileOptions options)
    {
        var document = CaseDocument.Read(stream, name, options);
        Sources.Add(document.Network, document.Source);
        return document.Network;
    }

    /// <summary>
    /// Writes a network with its result as a solved case, and leaves the stream open. A network just as it was read
    /// keeps all else that its file held, such as base voltages and further tables.
    /// </summary>
    /// <exception cref="InputException">The network is inconsistent, or the result is not one of it.</exception>
    public static void WriteSolved(Stream stream, Network network, OpfResult result) => WriteSolved(stream, network, result, null);

    /// <summary>Writes a solved case to a file, whole or not at all.</summary>
    /// <inheritdoc cref="WriteSolved(Stream, Network, OpfResult)" path="/exception"/>
    public static void SaveSolved(string path, Network network, OpfResult result) =>
        AtomicFile.Write(path, stream => WriteSolved(stream, network, result, Path.GetFileNameWithoutExtension(path)));

    /// <summary>
    /// Writes a network as plain MATPOWER tables, and leaves the stream open. Shunts at branches' ends become those of
    /// their buses. A network just as it was read keeps its stored voltages and outputs.
    /// </summary>
    /// <exception cref="InputException">The network is inconsistent.</exception>
    public static void Write(Stream stream, Network network) => Write(stream, network, (document, text) => document.WritePlain(text, network.Name));

    private static void WriteSolved(Stream stream, Network network, OpfResult result, string? functionName)
    {
        ArgumentNullException.ThrowIfNull(result);
        Write(stream, network, (document, text) => document.WriteSolved(text, result, functionName ?? network.Name));
    }

    private static void Write(Stream stream, Network network, Action<CaseDocument, TextWriter> write)
    {
        ArgumentNullException.ThrowIfNull(network);
        var document = Sources.TryGetValue(network, out var source) ? new(network, source) : CaseDocument.From(network);
        using var text = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        write(document, text);
    }
}
