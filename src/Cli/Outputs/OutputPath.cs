using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>Checks that a path can be written without touching what is there, and later writes it whole or not at all.</summary>
internal static class OutputPath
{
    /// <summary>Refuses a file that cannot be written, or that is one of the inputs.</summary>
    public static void CheckFile(string path, IEnumerable<string?> inputs)
    {
        if (Directory.Exists(path))
        {
            throw Unwritable(path, "it is a folder.");
        }

        if (File.Exists(path) && inputs.Any(input => File.Exists(input) && IsSameFile(path, input)))
        {
            throw Unwritable(path, "it is an input of this run. Choose another name.");
        }

        CheckParent(path);
    }

    /// <summary>Refuses a folder that does not exist and cannot be made.</summary>
    public static void CheckNewFolder(string path)
    {
        string bare = Path.TrimEndingDirectorySeparator(path);
        if (File.Exists(bare))
        {
            throw Unwritable(path, "it is a file, not a folder.");
        }

        CheckParent(bare);
    }

    /// <summary>Replaces a file by UTF-8 text, with the same line ends on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => AtomicFile.Write(path, stream => TextOutput.Write(stream, write));

    private static void CheckParent(string path)
    {
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw Unwritable(path, $"there is no folder '{Path.GetDirectoryName(path)}'.");
        }

        try
        {
            // Permissions, read-only mounts, locks and names that are too long show only by trying.
            AtomicFile.Probe(path);
            OpenIfPresent(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(path, error switch
            {
                UnauthorizedAccessException => "permission is denied.",
                PathTooLongException => "the name is too long.",
                FileNotFoundException or DirectoryNotFoundException => "its folder takes no new files.",
                _ => error.Message,
            });
        }
    }

    private static void OpenIfPresent(string path)
    {
        try
        {
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        }
        catch (FileNotFoundException)
        {
            // The name is free.
        }
    }

    // The usual file systems of Windows and macOS ignore letter case.
    private static bool IsSameFile(string first, string second) =>
        Resolve(Path.GetFullPath(first)).Equals(Resolve(Path.GetFullPath(second)), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>A full path with the symbolic links in it followed.</summary>
    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var entry = new FileInfo(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is { } target ? Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, entry.DirectoryName!))) : entry.FullName;
    }

    private static InputException Unwritable(string path, string cause) => new($"{path} cannot be written: {cause}");
}
