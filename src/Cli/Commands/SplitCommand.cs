using System.CommandLine;
using TwoLevelAdmm.Cluster;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm split</c>.</summary>
internal sealed class SplitCommand : CliCommand
{
    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly CaseOptions _case = new();
    private readonly RegionsOption _regions = new();
    private readonly Option<string?> _folder = OptionKinds.Text("--out", "FOLDER", "Where to write the files. An earlier split there is not replaced.");

    public SplitCommand()
        : base("split", "Write a file for each region's agent, and a layout file for the coordinator.")
    {
        _folder.Required = true;
        Arguments.Add(_casePath);
        AddOptions([_regions, _folder, .. _case.All]);
    }

    public override IReadOnlyList<string> Examples => ["split grid.m --regions 3 --out parts/", "split grid.m --regions areas --out parts/"];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        var network = _case.Load(parse, parse.GetRequiredValue(_casePath)).Network;
        var split = NetworkSplit.Of(network, _regions.Read(parse, network));
        string target = parse.GetRequiredValue(_folder)!;
        split.Save(target);
        foreach (string warning in split.Warnings)
        {
            terminal.Note("warning: " + warning);
        }

        terminal.Print("Case", $"{network.Name}, in {Figures.Count(split.RegionCount, "region")}");
        foreach (var region in split.Regions)
        {
            string borders = region.Neighbours is [] ? "no neighbour" : "bordering " + RegionData.Name(region.Neighbours);
            terminal.Print("Wrote", $"{Path.Join(target, region.Stem)}.json: {Figures.Count(region.Grid.OwnBusCount, "bus", "buses")}, {borders}");
        }

        terminal.Print("Wrote", Path.Join(target, LayoutFile.Name));
        return ExitCode.Success;
    }
}
