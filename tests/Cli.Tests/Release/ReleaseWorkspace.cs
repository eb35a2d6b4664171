namespace TwoLevelAdmm.Cli.Tests.Release;

/// <summary>
/// A workspace with a copy of <c>Stored</c>: version 1.0's samples, what it wrote for <c>coast.m</c>, and its answers to
/// some command lines. Those files are never changed or made again.
/// </summary>
public abstract class ReleaseWorkspace : Workspace
{
    protected ReleaseWorkspace()
    {
        foreach (string file in Directory.GetFiles(Stored, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(Stored, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    protected static string Stored { get; } = Path.Join(Sources.Root, "tests", "Cli.Tests", "Release", "Stored");
}
