namespace TwoLevelAdmm.Opf;

/// <summary>Writes a file under a temporary name in its folder, then renames it, so that a failure leaves the old one whole.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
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

    /// <summary>Throws what <see cref="Write"/> would if the file's folder takes no new files, and leaves nothing behind.</summary>
    public static void Probe(string path) => File.Create(TemporaryBeside(path), 1, FileOptions.DeleteOnClose).Dispose();

    private static string TemporaryBeside(string path) => Path.Join(Path.GetDirectoryName(Path.GetFullPath(path)), $".{Guid.NewGuid():N}.tmp");
}
