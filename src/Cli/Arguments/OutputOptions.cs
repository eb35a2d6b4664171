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
    private readonly Option<string[]> _paths = new("--out")
    {
        Description = "Repeatable. By ending: .json for the result, .m for a solved case, .html for a report, or a folder (trailing slash) for CSV tables.",
        HelpName = "PATH",
    };

    private readonly Option<bool> _quiet = OptionKinds.Flag("--quiet", "Show the summary and errors, but no progress or warnings.");
    private readonly Option<bool> _verbose = OptionKinds.Flag("--verbose", "Show a line for every iteration.");

    public OutputOptions() => _quiet.Validators.Add(given =>
    {
        if (given.GetResult(_verbose) is { Implicit: false } && !given.Implicit)
        {
            given.AddError($"Give {_quiet.Name} or {_verbose.Name}, not both.");
        }
    });

    public Option[] All => [_paths, _quiet, _verbose];

    public string[] ReadPaths(ParseResult parse) => parse.GetValue(_paths) ?? [];

    public Verbosity ReadVerbosity(ParseResult parse) => parse.GetValue(_quiet) ? Verbosity.Quiet : parse.GetValue(_verbose) ? Verbosity.Verbose : Verbosity.Normal;
}
