using System.CommandLine;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli;

/// <summary><c>tladmm partition</c>.</summary>
internal sealed class PartitionCommand : CliCommand
{
    private readonly Argument<string> _casePath = OptionKinds.Case();
    private readonly CaseOptions _case = new();
    private readonly Option<int?> _regions = OptionKinds.Count("--regions", "The number of regions.");
    private readonly Option<string?> _outPath = OptionKinds.Text("--out", "FILE.csv", "Where to write the bus,region rows.");
    private readonly Option<bool> _unweighted = OptionKinds.Flag("--unweighted", "Count every line as 1. By default stiff lines weigh more, and so stay inside regions.");
    private readonly Option<int?> _maxSize = OptionKinds.Count("--max-size", "The most buses in a region.");

    public PartitionCommand()
        : base("partition", "Split a case into regions, and print the tie-lines and the balance.")
    {
        _regions.Required = true;
        Arguments.Add(_casePath);
        AddOptions([_regions, _outPath, _unweighted, _maxSize, .. _case.All]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "partition grid.m --regions 4 --out regions.csv",
        "partition grid.m --regions 4 --unweighted --max-size 30 --out regions.csv",
    ];

    public override ExitCode Run(ParseResult parse, Terminal terminal)
    {
        string path = parse.GetRequiredValue(_casePath);
        string? target = parse.GetValue(_outPath);
        if (target is not null)
        {
            if (!target.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"--out '{target}': a region file's name ends in .csv.");
            }

            OutputPath.CheckFile(target, inputs: [path, .. _case.FilesOf(parse)]);
        }

        var network = _case.Load(parse, path).Network;
        Summary.Warn(network.Warnings, terminal, Verbosity.Normal);
        var grid = Grid.Of(network);
        int[] regionAt = NetworkPartitioner.Split(grid, parse.GetValue(_regions)!.Value, !parse.GetValue(_unweighted), parse.GetValue(_maxSize));
        int tieLines = Equipment.LinksOf(grid).Count(link => regionAt[link.From] != regionAt[link.To]);
        int[] sizes = [.. regionAt.CountBy(region => region).Select(region => region.Value)];

        terminal.Print("Case", $"{network.Name}, {Figures.Count(regionAt.Length, "bus", "buses")}");
        terminal.Print("Regions", $"{sizes.Length}, of {sizes.Min()} to {sizes.Max()} buses");
        terminal.Print("Tie-lines", $"{tieLines}");
        terminal.Print("Balance", $"{sizes.Max() / sizes.Average():F3} (the largest region over the mean)");
        if (target is not null)
        {
            OutputPath.WriteText(target, text =>
            {
                text.WriteLine("bus,region");
                foreach (var (bus, region) in grid.Buses.Zip(regionAt))
                {
                    text.WriteLine($"{bus.Data.Id},{region + 1}");
                }
            });
            terminal.Print("Wrote", target);
        }

        return ExitCode.Success;
    }
}
