namespace TwoLevelAdmm.Opf;

/// <summary>Reads a file that a user named, and says in the user's terms why it cannot be read.</summary>
internal static class InputFile
{
    /// <exception cref="InputException">The file cannot be opened or read.</exception>
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"'{path}': this is not a file name.");
        }

        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return read(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file."
                : Directory.Exists(path) ? "this is a folder, not a file."
                : $"the file cannot be read: {error.Message}";
            throw new InputException($"{path}: {cause}", error);
        }
    }

    /// <summary>Reads the rest of a stream, unpacked, and puts the file's name to any fault in it.</summary>
    public static T Parse<T>(Stream stream, string name, Func<ArraySegment<byte>, T> parse)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        try
        {
            return parse(InputBytes.Read(stream));
        }
        catch (ContentException error)
        {
            throw error.In(name);
        }
    }

    /// <inheritdoc cref="Read" path="/exception"/>
    public static byte[] Bytes(string path) => Read(path, stream =>
    {
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return bytes.ToArray();
    });
}
