using System.CommandLine;

namespace TwoLevelAdmm.Cli;

/// <summary>How much goes to standard error.</summary>
internal enum Verbosity
{
    Quiet,
    Normal,
    Verbose,
}

/// <summary>The options that say where a solve's result goes, and how much is shown on the way.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string[]> paths = new("--out")
    {
        Description = "Repeatable. By ending: .json for the result, .m for a solved case, .html for a report, or a folder (trailing slash) for CSV tables.",
        HelpName = "PATH",
    };

    private readonly Option<bool> quiet = OptionKinds.Flag("--quiet", "Show the summary and errors, but no progress or warnings.");
    private readonly Option<bool> verbose = OptionKinds.Flag("--verbose", "Show a line for every iteration.");

    public OutputOptions() => quiet.Validators.Add(given =>
    {
        if (given.GetResult(verbose) is { Implicit: false } && !given.Implicit)
        {
            given.AddError($"Give {quiet.Name} or {verbose.Name}, not both.");
        }
    });

    public Option[] All => [paths, quiet, verbose];

    public string[] ReadPaths(ParseResult parse) => parse.GetValue(paths) ?? [];

    public Verbosity ReadVerbosity(ParseResult parse) => parse.GetValue(quiet) ? Verbosity.Quiet : parse.GetValue(verbose) ? Verbosity.Verbose : Verbosity.Normal;
}
