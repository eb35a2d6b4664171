using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;

namespace TwoLevelAdmm.Cli.Tests.Release;

/// <summary>A program or a script written against the release keeps working.</summary>
public class ReleasedProgramTests : ReleaseWorkspace
{
    public static TheoryData<string> Samples => [.. Directory.GetDirectories(Path.Join(Stored, "samples")).Select(folder => Path.GetFileName(folder))];

    public static TheoryData<string> CommandLines => [.. Transcripts.Keys];

    /// <summary>For each command line, its exit code and some lines of its output.</summary>
    private static Dictionary<string, string[]> Transcripts => File.ReadAllText(Path.Join(Stored, "command-lines.txt")).Split("\n\n", StringSplitOptions.RemoveEmptyEntries)
        .Select(transcript => transcript.Split('\n')).ToDictionary(lines => lines[0]["$ ".Length..], lines => lines[1..]);

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_sample_compiles_and_prints_what_it_did(string sample)
    {
        string folder = PathOf("samples/" + sample);
        using var image = new MemoryStream();
        var built = Sources.Compile(sample, Directory.GetFiles(folder, "*.cs.txt"), OutputKind.ConsoleApplication).Emit(image);
        Assert.Empty(built.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning));

        using var output = new StringWriter { NewLine = "\n" };
        var (console, culture) = (Console.Out, CultureInfo.CurrentCulture);
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            Console.SetOut(output);
            Assert.Equal(0, Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]) ?? 0);
        }
        finally
        {
            Console.SetOut(console);
            CultureInfo.CurrentCulture = culture;
        }

        Assert.Equal(File.ReadAllText(Path.Join(folder, "expected.txt")), output.ToString());
    }

    [Theory]
    [MemberData(nameof(CommandLines))]
    public void A_command_line_ends_as_it_did(string commandLine)
    {
        var run = Tladmm(commandLine);
        string[] lines = [$"exit {run.Exit}", .. run.Output.Split('\n')];
        Assert.All(Transcripts[commandLine], line => Assert.True(lines.Contains(line), $"No line '{line}' after exit {run.Exit}:\n{run.Output}{run.Error}"));
    }

    /// <summary>The options that need certificates, a server or child processes. The cluster's tests run them.</summary>
    [Theory]
    [InlineData("solve coast.m --processes 2")]
    [InlineData("agent a.json b.json --redis 127.0.0.1:6379 --cluster east --listen 127.0.0.1:11112 --ca ca.pem --cert a.pem --key a.key --checkpoints kept --stay")]
    [InlineData("coordinate layout.json --redis 127.0.0.1:6379 --cluster east --ca ca.pem --cert a.pem --key a.key --checkpoints kept --method admm --preset paper --verbose")]
    public void A_command_line_of_the_cluster_is_understood(string commandLine) => Assert.Null(UsageMistake.Find(App.CreateRoot().Parse(commandLine)));
}
