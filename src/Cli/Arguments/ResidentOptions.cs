using System.CommandLine;
using System.Net;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The options that <c>agent</c> and <c>worker</c> share.</summary>
/// <param name="coordinator">What the coordinator's address is to this command, for the help.</param>
/// <param name="quiet">What is left to see with --quiet.</param>
internal sealed class ResidentOptions(string coordinator, string quiet)
{
    private readonly Option<string?> _coordinator = OptionKinds.Text("--coordinator", "HOST:PORT", $"{coordinator}, unless --redis is given. The default is 127.0.0.1:11111.");
    private readonly Option<bool> _stay = OptionKinds.Flag("--stay", "Wait for another run when one has ended.");
    private readonly Option<int?> _threads = OptionKinds.Count("--threads", "The most threads. The default is all cores; the result does not depend on it.");
    private readonly Option<bool> _quiet = OptionKinds.Flag("--quiet", quiet);

    public Option[] All => [_coordinator, _stay, _threads, _quiet];

    public IPEndPoint? Coordinator(ParseResult parse) => parse.GetValue(_coordinator) is not null && parse.GetValue<string?>("--redis") is not null
        ? throw new InputException($"Give {_coordinator.Name} or --redis, not both.")
        : ClusterArguments.Address(parse, _coordinator);

    public bool Stays(ParseResult parse) => parse.GetValue(_stay);

    public int? Threads(ParseResult parse) => parse.GetValue(_threads);

    public Action<string>? Log(ParseResult parse, Terminal terminal) => parse.GetValue(_quiet) ? null : terminal.Note;
}
