using System.CommandLine;
using TwoLevelAdmm.Partition;

namespace TwoLevelAdmm.Bench;

/// <summary>The partitioner against recorded METIS results, with no region larger than METIS's largest.</summary>
internal sealed class PartitionCommand : BenchCommand
{
    private readonly Option<string[]> _only;
    private readonly Option<int> _repeats;

    public PartitionCommand()
        : base("partition", "Compare the partitioner's tie-lines with METIS's.") => (_only, _repeats) = (OnlySetting(), RepeatsSetting());

    public static Edge[] EdgesOf(Grid grid) => Array.ConvertAll(grid.Branches, branch => new Edge(branch.From, branch.To));

    protected override bool Run()
    {
        var rows = Subset(_only, Cases.Rows("partitions", "metis.tsv"), row => row["case"]);
        var table = new Table("Case", "Regions", "METIS tie-lines", "Our tie-lines", "Ratio", "METIS largest", "Our largest", "Our time (ms)");
        List<double> ratios = [];
        bool right = true;
        foreach (var row in rows)
        {
            var (regions, theirCut, theirLargest) = (Whole("regions"), Whole("tie_lines"), Whole("largest_region"));
            var grid = Grid.Of(Cases.Load(row["case"]));
            var edges = EdgesOf(grid);
            var (parts, seconds) = Timing.Warm(Value(_repeats), () => Partitioner.Split(new Graph(grid.Buses.Length, edges), regions, new() { MaxPartWeight = theirLargest }));
            int cut = grid.Branches.Count(branch => parts[branch.From] != parts[branch.To]);
            int[] sizes = [.. parts.CountBy(part => part).Select(part => part.Value)];
            right &= sizes.Length == regions && sizes.Max() <= theirLargest;
            ratios.Add((double)cut / theirCut);
            table.Row(CaseFolder.ShortName(row["case"]), regions, theirCut, cut, $"{ratios[^1]:F2}", theirLargest, sizes.Max(), 1000 * seconds);

            int Whole(string column) => (int)CaseFolder.Number(row, column)!;
        }

        Table.Note($"The ratio is {Timing.GeometricMean(ratios):F3} in geometric mean, and {ratios.Max():F3} at worst.");
        return right;
    }
}
