using System.Diagnostics;
using System.Text.RegularExpressions;

namespace TwoLevelAdmm.Cli.Tests;

/// <summary>What a run of the program printed and returned.</summary>
internal sealed record Run(int Exit, string Output, string Error)
{
    public Run Exits(int expected)
    {
        Assert.True(Exit == expected, $"Exit {Exit}, not {expected}:\n{Output}\n{Error}");
        return this;
    }

    /// <summary>Asserts exit 2, with nothing on standard output and a short message on standard error.</summary>
    public void IsRefused(string message)
    {
        Exits(2);
        Assert.Empty(Output);
        Assert.StartsWith("error: ", Error, StringComparison.Ordinal);
        Assert.Contains(message, Error, StringComparison.Ordinal);
        Assert.InRange(Error.TrimEnd().Split('\n').Length, 1, 2);
    }
}

/// <summary>A temporary folder that holds <c>ring.m</c>, and in which the program runs.</summary>
public abstract partial class Workspace : IDisposable
{
    /// <summary>Two triangles, one to an area, joined by two lines. The cheap unit is held back by the first line's rating.</summary>
    protected const string Ring = """
        function mpc = ring
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
            10 3  0  0 0 0 1 1 0 230 1 1.06 0.94;
            20 1 40 10 0 0 1 1 0 230 1 1.06 0.94;
            30 1 30  8 0 0 1 1 0 230 1 1.06 0.94;
            40 2  0  0 0 0 2 1 0 230 1 1.06 0.94;
            50 1 50 12 0 0 2 1 0 230 1 1.06 0.94;
            60 1 25.5 6 0 0 2 1 0 230 1 1.06 0.94;
            70 4  9  1 0 0 2 1 0 230 1 1.06 0.94;
        ];
        mpc.gen = [
            10 0 0 80 -80 1 100 1 200 0;
            20 0 0 80 -80 1 100 0 200 0;
            40 0 0 80 -80 1 100 1 120 0;
        ];
        mpc.branch = [
            10 20 0.01 0.08 0.02 50 0 0 0 0 1 -360 360;
            20 30 0.01 0.08 0.02  0 0 0 0 0 1 -360 360;
            30 10 0.01 0.08 0.02 90 0 0 0 0 1 -360 360;
            40 50 0.01 0.08 0.02 90 0 0 0 0 1 -360 360;
            50 60 0.01 0.08 0.02 90 0 0 0 0 1 -360 360;
            60 40 0.01 0.08 0.02 90 0 0 0 0 1 -360 360;
            20 50 0.02 0.20 0.04 90 0 0 0 0 1 -360 360;
            30 60 0.02 0.20 0.04 90 0 0 0 0 1 -360 360;
            60 70 0.02 0.20 0.04 90 0 0 0 0 1 -360 360;
        ];
        mpc.gencost = [
            2 0 0 3 0.01 20 0;
            2 0 0 3 0.01 25 0;
            2 0 0 3 0.02 35 0;
        ];

        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tladmm-");

    protected Workspace() => Write("ring.m", Ring);

    /// <summary>Every file and folder in the workspace.</summary>
    protected string[] Entries => [.. _folder.EnumerateFileSystemInfos("*", SearchOption.AllDirectories).Select(entry => entry.Name).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(_folder.FullName, name);

    protected string Read(string name) => File.ReadAllText(PathOf(name));

    protected void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>Writes a copy of the ring with one change.</summary>
    protected void WriteRing(string name, string old, string changed)
    {
        Assert.Contains(old, Ring, StringComparison.Ordinal);
        Write(name, Ring.Replace(old, changed, StringComparison.Ordinal));
    }

    /// <summary>Runs a command line in this process. Words that look like files are taken to be in the workspace.</summary>
    private protected Run Tladmm(string commandLine)
    {
        using StringWriter output = new(), error = new();
        var words = commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => FileName().IsMatch(word) ? PathOf(word) : word);
        int exit = (int)App.Run([.. words], new Terminal(output, error));
        return new(exit, output.ToString().ReplaceLineEndings("\n"), error.ToString().ReplaceLineEndings("\n"));
    }

    /// <summary>Starts the real program in the workspace, with its output piped.</summary>
    protected Process Start(string commandLine) => Process.Start(
        new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(App).Assembly.Location, .. commandLine.Split(' ')])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    [GeneratedRegex(@"(\.[a-zA-Z]+|/)$")]
    private static partial Regex FileName();
}
