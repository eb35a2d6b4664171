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
    private readonly Option<bool> _json = OptionKinds.Flag("--json", "Print JSON, for scripts.");

    public InfoCommand()
        : base("info", "Show what was read from a case.")
    {
        Arguments.Add(_casePath);
        AddOptions(_json);
    }

    public override IReadOnlyList<string> Examples => ["info grid.m", "info grid.m --json"];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var facts = new Facts(CaseFile.Load(parse.GetRequiredValue(_casePath)));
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
        var (network, live) = (facts.Network, facts.InService);
        terminal.Print("Case", $"{network.Name}, on a base of {network.BaseMva:G6} MVA");
        terminal.Print("Buses", Tally(live.Buses.Length, network.Buses.Count));
        terminal.Print("Generators", Tally(live.Units.Length, network.Generators.Count));
        terminal.Print("Branches", Tally(live.Branches.Length, network.Branches.Count));
        terminal.Print("DC lines", Tally(live.DcLines.Length, network.DcLines.Count));
        terminal.Print("Islands", $"{facts.IslandCount}");
        terminal.Print("Areas", $"{facts.Areas}");
        terminal.Print("Load", $"{Figures.Amount(facts.LoadMw)} MW, {Figures.Amount(facts.LoadMvar)} MVAr");
        terminal.Print("Capacity", double.IsFinite(facts.CapacityMw) ? $"{Figures.Amount(facts.CapacityMw)} MW" : "unlimited");
        terminal.Print("Costs", facts.HasCosts ? "given" : "missing; solve with --objective losses");
    }

    private static string Tally(int inService, int rows) => inService == rows ? $"{rows}" : $"{inService}, and {rows - inService} out of service";

    private static string ToJson(Facts facts)
    {
        var (network, live) = (facts.Network, facts.InService);
        (string Key, double Value)[] numbers =
        [
            ("baseMva", network.BaseMva), ("buses", live.Buses.Length), ("generators", live.Units.Length), ("branches", live.Branches.Length),
            ("dcLines", live.DcLines.Length), ("busRows", network.Buses.Count), ("generatorRows", network.Generators.Count),
            ("branchRows", network.Branches.Count), ("dcLineRows", network.DcLines.Count), ("islands", facts.IslandCount), ("areas", facts.Areas),
            ("loadMw", facts.LoadMw), ("loadMvar", facts.LoadMvar), ("capacityMw", facts.CapacityMw),
        ];

        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text, new() { Indented = true }))
        {
            writer.WriteStartObject();
            writer.WriteNumber("format", JsonFormat);
            writer.WriteString("case", network.Name);
            Array.ForEach(numbers, number => ResultFileWriter.WriteNumber(writer, JsonEncodedText.Encode(number.Key), number.Value));
            writer.WriteBoolean("hasCosts", facts.HasCosts);
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    private sealed class Facts(Network network)
    {
        public Network Network => network;

        public Grid InService { get; } = Grid.Of(network);

        public int IslandCount => InService.Buses.Count(bus => bus.IsReference);

        public int Areas => InService.Buses.DistinctBy(bus => bus.Data.Area).Count();

        public double LoadMw => InService.Buses.Sum(bus => bus.Data.LoadMw);

        public double LoadMvar => InService.Buses.Sum(bus => bus.Data.LoadMvar);

        public double CapacityMw => InService.Units.Sum(unit => unit.Data.MaxMw);

        public bool HasCosts => InService.Units.All(unit => unit.Data.Cost is not null);
    }
}
