namespace TwoLevelAdmm.Opf;

/// <summary>Reads MATPOWER cases: <c>.m</c> files and MAT-files, plain or gzip, told apart by their content.</summary>
public static class CaseFile
{
    /// <summary>Reads and checks the case at a path. The network is named after the file.</summary>
    /// <exception cref="InputException">The file cannot be read, is not understood in full, or is inconsistent.</exception>
    public static Network Load(string path) => CaseDocument.Load(path).Network;

    /// <summary>Reads and checks a case from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The content of a case file.</param>
    /// <param name="name">The file's name, for messages. Less its folder and endings, it also names the network.</param>
    /// <exception cref="InputException">The content cannot be read, is not understood in full, or is inconsistent.</exception>
    public static Network Read(Stream stream, string name) => CaseDocument.Read(stream, name).Network;
}
