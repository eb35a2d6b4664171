using System.CommandLine;
using System.Text;
using System.Text.Json;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm info</c>.</summary>
internal sealed class InfoCommand : CliCommand
{
    private const int JsonFormat = 1;

    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly CaseOptions _case = new();
    private readonly Option<bool> _json = OptionKinds.Flag("--json", "Print JSON, for scripts.");

    public InfoCommand()
        : base("info", "Show what was read from a case.")
    {
        Arguments.Add(_casePath);
        AddOptions([_json, .. _case.All]);
    }

    public override IReadOnlyList<string> Examples => ["info grid.m", "info grid.m --json"];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var facts = new Facts(_case.Load(parse, parse.GetRequiredValue(_casePath)));
        Summary.Warn(facts.Network.Warnings, terminal, Verbosity.Verbose);
        if (parse.GetValue(_json))
        {
            terminal.Output.WriteLine(ToJson(facts));
        }
        else
        {
            Print(facts, terminal);
        }

        return ExitCode.Success;
    }

    private static void Print(Facts facts, Terminal terminal)
    {
        var (network, balance) = (facts.Network, facts.Balance);
        terminal.Print("Case", $"{network.Name}, on a base of {network.BaseMva:G6} MVA");
        terminal.Print("Buses", Tally(facts.Buses, facts.BusRows) + (facts.StarPoints > 0 ? $"; also {Figures.Count(facts.StarPoints, "star point")}" : ""));
        foreach (var (kind, inService, rows) in facts.Kinds.Where(count => count.Kind.IsAlwaysWritten || count.Rows > 0))
        {
            terminal.Print(char.ToUpperInvariant(kind.Plural[0]) + kind.Plural[1..], Tally(inService, rows));
        }

        terminal.Print("Islands", $"{facts.IslandCount}");
        terminal.Print("Areas", $"{facts.Areas}");
        terminal.Print("Load", $"{Figures.Amount(facts.LoadMw)} MW, {Figures.Amount(facts.LoadMvar)} MVAr"
            + (Figures.Amount(facts.StatedLoadMw) == Figures.Amount(facts.LoadMw) ? "" : $"; the file's loads add up to {Figures.Amount(facts.StatedLoadMw)} MW at 1 per unit"));
        terminal.Print("Capacity", double.IsFinite(facts.CapacityMw) ? $"{Figures.Amount(facts.CapacityMw)} MW" : "unlimited");
        terminal.Print("Costs", facts.HasCosts ? "given" : "missing; give them with --costs, or solve with --objective losses");
        terminal.Print(
            "Mismatch",
            $"at the stored state, {balance.Active.Size:0.####} MW at bus {balance.Active.Bus} and {balance.Reactive.Size:0.####} MVAr at bus {balance.Reactive.Bus}"
            + (balance.Uncounted > 0 ? $"; not counting {Figures.Count(balance.Uncounted, "bus", "buses")} where some power is not stored" : ""));
    }

    private static string Tally(int inService, int rows) => inService == rows ? $"{rows}" : $"{inService}, and {rows - inService} out of service";

    private static string ToJson(Facts facts)
    {
        var network = facts.Network;
        (string Key, double Value)[] numbers =
        [
            ("baseMva", network.BaseMva), ("buses", facts.Buses), .. facts.Kinds.Select(count => (count.Kind.Key, (double)count.InService)),
            ("busRows", facts.BusRows), .. facts.Kinds.Select(count => (RowsKey(count.Kind.Key), (double)count.Rows)),
            ("starPoints", facts.StarPoints), ("islands", facts.IslandCount), ("areas", facts.Areas),
            ("loadMw", facts.LoadMw), ("loadMvar", facts.LoadMvar), ("capacityMw", facts.CapacityMw),
            ("statedLoadMw", facts.StatedLoadMw), ("storedMismatchMw", facts.Balance.Active.Size), ("storedMismatchMvar", facts.Balance.Reactive.Size),
        ];

        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, new() { Indented = true }))
        {
            writer.WriteStartObject();
            writer.WriteNumber("format", JsonFormat);
            writer.WriteString("case", network.Name);
            Array.ForEach(numbers, number => ResultFileWriter.WriteNumber(writer, JsonEncodedText.Encode(number.Key), number.Value));
            writer.WriteBoolean("hasCosts", facts.HasCosts);
            writer.WriteStartArray("warnings");
            network.Warnings.ToList().ForEach(writer.WriteStringValue);
            writer.WriteEndArray();
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    /// <summary>From a list's key, such as "branches", to that of its count of rows: "branchRows".</summary>
    private static string RowsKey(string key) => (key.EndsWith("ches", StringComparison.Ordinal) ? key[..^2] : key.TrimEnd('s')) + "Rows";

    /// <summary>Star points are counted apart from the buses, since the file has none.</summary>
    private sealed class Facts(CaseDocument document)
    {
        private StoredBalance? _balance;

        public Network Network => document.Network;

        public Grid InService { get; } = Grid.Of(document.Network);

        public StoredBalance Balance => _balance ??= document.Balance(InService);

        public IEnumerable<(Equipment Kind, int InService, int Rows)> Kinds => Device.Listed.Select(kind => (kind, kind.Places(InService).Length, kind.CountIn(Network)));

        public int StarPoints => InService.Buses.Count(bus => bus.Data.IsStarPoint);

        public int Buses => InService.Buses.Length - StarPoints;

        public int BusRows => Network.Buses.Count(bus => !bus.IsStarPoint);

        public int IslandCount => InService.Buses.Count(bus => bus.IsReference);

        public int Areas => InService.Buses.DistinctBy(bus => bus.Data.Area).Count();

        public double LoadMw => InService.Buses.Sum(bus => bus.Data.LoadMw);

        public double StatedLoadMw => document.Source.Stored?.StatedLoadMw ?? LoadMw;

        public double LoadMvar => InService.Buses.Sum(bus => bus.Data.LoadMvar);

        public double CapacityMw => InService.Units.Sum(unit => unit.Data.MaxMw);

        public bool HasCosts => InService.Units.All(unit => unit.Data.Cost is not null);
    }
}
