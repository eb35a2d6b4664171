using System.Globalization;
using System.IO.Compression;
using Xunit.Abstractions;

namespace TwoLevelAdmm.Partition.Tests;

public class MetisTests(ITestOutputHelper output)
{
    [CaseFact]
    public void Cuts_no_more_tie_lines_than_Metis_on_average_and_at_worst_15_percent_more()
    {
        List<double> ratios = [];
        foreach (string line in File.ReadLines(PublicCases.PathOf("partitions", "metis.tsv")).Skip(1))
        {
            string[] row = line.Split('\t');
            (int regions, int metisCut, int largest) = (Whole(row[1]), Whole(row[2]), Whole(row[3]));
            (int buses, Edge[] lines) = ReadTopology(row[0]);

            int[] regionOf = Partitioner.Split(new Graph(buses, lines), regions, new() { MaxPartWeight = largest });

            Graphs.AssertValid(regionOf, regions, largest);
            double cut = Graphs.Cut(lines, regionOf);
            ratios.Add(cut / metisCut);
            output.WriteLine(FormattableString.Invariant($"{row[0]} in {regions}: {cut} tie-lines against {metisCut}"));
        }

        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 0, 1);
        Assert.InRange(ratios.Max(), 0, 1.15);
    }

    /// <summary>The buses that are not isolated, and the in-service branches between them.</summary>
    private static (int Buses, Edge[] Lines) ReadTopology(string name)
    {
        const int TypeColumn = 1, IsolatedType = 4, StatusColumn = 10;
        using var reader = new StreamReader(new GZipStream(File.OpenRead(PublicCases.Case(name)), CompressionMode.Decompress));
        string[] text = reader.ReadToEnd().Split('\n');
        var indexOf = Table(text, "bus").Where(bus => Whole(bus[TypeColumn]) != IsolatedType).Index().ToDictionary(bus => bus.Item[0], bus => bus.Index);
        Edge[] lines =
        [
            .. Table(text, "branch")
                .Where(branch => Whole(branch[StatusColumn]) != 0 && indexOf.ContainsKey(branch[0]) && indexOf.ContainsKey(branch[1]))
                .Select(branch => new Edge(indexOf[branch[0]], indexOf[branch[1]])),
        ];
        return (indexOf.Count, lines);
    }

    private static IEnumerable<string[]> Table(string[] text, string name) => text
        .SkipWhile(line => !line.StartsWith($"mpc.{name} = [", StringComparison.Ordinal))
        .Skip(1)
        .TakeWhile(line => !line.StartsWith(']'))
        .Select(line => line.Split('%')[0].Split([' ', '\t', ';', '\r'], StringSplitOptions.RemoveEmptyEntries))
        .Where(row => row.Length > 0);

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
