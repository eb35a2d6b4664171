using System.CommandLine;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary>The options that say what is asked beyond one balanced snapshot. A solve and the check of its result take the same ones.</summary>
internal sealed class StudyOptions
{
    private static readonly OpfStudy Defaults = new();

    private static readonly Dictionary<string, Func<Network, IReadOnlyList<Contingency>>> Lists = new(StringComparer.OrdinalIgnoreCase)
    {
        ["all"] = network => [.. Contingency.EachBranch(network), .. Contingency.EachGenerator(network)],
        ["branches"] = Contingency.EachBranch,
        ["generators"] = Contingency.EachGenerator,
    };

    private readonly Option<bool> _softBalance = OptionKinds.Flag("--soft-balance", "Let any bus be short or in excess, at a price.");
    private readonly Option<double?> _price = OptionKinds.Positive("--imbalance-price", $"The price of imbalance, per MWh and per MVArh. The default is {Defaults.ImbalancePrice}.");
    private readonly Option<double?> _redispatch = OptionKinds.AtLeast(
        0, "--redispatch", "How far each unit may move after a contingency, as a share of its greatest output. The default is its RAMP_10, or else 10.");

    private readonly Option<string?> _periods = OptionKinds.Text("--periods", "PROFILE.csv", "Schedule these periods together.");
    private readonly Option<double?> _ramp = OptionKinds.AtLeast(
        0, "--ramp", "How far each unit may move in an hour, as a share of its range. The default is twice its RAMP_30, or else no limit.");

    private readonly Option<bool> _keepEnergy = OptionKinds.Flag("--keep-energy", "Make each store end with the energy that it began with.");

    public StudyOptions()
    {
        (_redispatch.HelpName, _ramp.HelpName) = ("PERCENT", "PERCENT");
        _price.Needs(_softBalance, Contingencies);
        _redispatch.Needs(Contingencies);
        _ramp.Needs(_periods);
        Contingencies.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var text }] && !Lists.ContainsKey(text) && !File.Exists(text))
            {
                given.AddError($"{Contingencies.Name} takes all, branches, generators or a file, and there is no file '{text}'.{Spelling.Suggest(text, Lists.Keys)}");
            }
        });
    }

    public Option<string?> Contingencies { get; } = OptionKinds.Text(
        "--contingencies", "LIST", "The outages to survive: all, branches, generators, or a file (CSV, a MATPOWER change table, or PSS/E CON).");

    public Option[] All => [_softBalance, _price, Contingencies, _redispatch, _periods, _ramp, _keepEnergy];

    /// <summary>The files that are named.</summary>
    public string?[] FilesOf(ParseResult parse) => [parse.GetValue(Contingencies) is { } text && !Lists.ContainsKey(text) ? text : null, parse.GetValue(_periods)];

    public OpfStudy Read(ParseResult parse, Network network, ICollection<string> warnings) => ReadSettings(parse) with
    {
        Contingencies = parse.GetValue(Contingencies) is not { } list ? [] : Lists.TryGetValue(list, out var each) ? each(network) : ContingencyFile.Load(list, network, warnings),
        Periods = parse.GetValue(_periods) is { } profile ? ProfileFile.Load(profile, network) : [],
    };

    /// <summary>For a command that never sees the whole case.</summary>
    /// <exception cref="InputException">Contingencies or periods are asked for.</exception>
    public OpfStudy ReadWithoutCase(ParseResult parse) => Array.Find([Contingencies, _periods], option => parse.GetValue(option) is not null) is { } asked
        ? throw new InputException($"{asked.Name} does not work with '{parse.CommandResult.Command.Name}', since each state needs the whole case. Use 'solve', with --processes or workers.")
        : ReadSettings(parse);

    /// <summary>The option that a result was solved with, and that this command line lacks or has another value of; null if none is known.</summary>
    public string? Missing(ParseResult parse, OpfResult result) => result switch
    {
        { Contingencies.Count: > 0 } when parse.GetValue(Contingencies) is null => Contingencies.Name,
        { Periods.Count: > 0 } when parse.GetValue(_periods) is null => _periods.Name,
        { ImbalancePrice: not null, Contingencies.Count: 0 } when !parse.GetValue(_softBalance) => _softBalance.Name,
        { ImbalancePrice: { } price } when price != ReadSettings(parse).ImbalancePrice => $"{_price.Name} {price}",
        _ => null,
    };

    private OpfStudy ReadSettings(ParseResult parse) => new()
    {
        SoftBalance = parse.GetValue(_softBalance),
        ImbalancePrice = parse.GetValue(_price) ?? Defaults.ImbalancePrice,
        RedispatchPercent = parse.GetValue(_redispatch),
        RampPercent = parse.GetValue(_ramp),
        KeepEnergy = parse.GetValue(_keepEnergy),
    };
}
