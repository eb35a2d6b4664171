namespace TwoLevelAdmm.Opf;

/// <summary>Stores a result as JSON. Numbers keep full precision, and one that is not finite is stored as null.</summary>
public static class ResultFile
{
    /// <summary>The format that is written, and the latest that is read.</summary>
    internal const int Format = 1;

    /// <summary>Writes a result as UTF-8, and leaves the stream open.</summary>
    public static void Write(Stream stream, OpfResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        using var writer = new ResultFileWriter(stream);
        writer.Write(result);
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
    public static OpfResult Load(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return Read(stream, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a result file."
                : File.Exists(path) ? error.Message
                : "no such file.";
            throw new InputException($"{path}: {cause}", error);
        }
    }

    /// <summary>Writes a result to a file. An existing file is replaced only once the new one is whole.</summary>
    public static void Save(string path, OpfResult result) => Replace(path, stream => Write(stream, result));

    /// <summary>Writes any file under a temporary name in its folder, then renames it.</summary>
    internal static void Replace(string path, Action<Stream> write)
    {
        string temporary = TemporaryBeside(path);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
                }

                write(stream);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>An unused name in a file's folder.</summary>
    internal static string TemporaryBeside(string path) => Path.Join(Path.GetDirectoryName(Path.GetFullPath(path)), $".{Guid.NewGuid():N}.tmp");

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
