using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

internal static class Folders
{
    /// <summary>Makes the chosen folder, or takes that of a file, and finds out before the run whether it can be written to.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    public static string Prepare(string? chosen, string besideFile)
    {
        string folder = chosen ?? Path.GetDirectoryName(besideFile) ?? "";
        try
        {
            string full = Directory.CreateDirectory(folder is "" ? "." : folder).FullName;
            AtomicFile.Probe(Path.Join(full, "probe"));
            return folder;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The folder '{folder}' cannot be written to: {error.Message}", error);
        }
    }
}
