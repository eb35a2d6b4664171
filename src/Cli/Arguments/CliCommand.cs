using System.CommandLine;

namespace TwoLevelAdmm.Cli;

/// <summary>A command of the program. <see cref="App.CreateRoot"/> lists them.</summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    public const string ProgramName = "tladmm";

    /// <summary>Command lines for the help, without the program's name. The first also shows in the program's own help.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Does the work, on a command line that has parsed without a mistake. Bad input is thrown as an InputException.</summary>
    public abstract ExitCode Run(ParseResult parse, Terminal terminal);

    protected void AddOptions(params Option[] options) => Array.ForEach(options, Options.Add);
}
