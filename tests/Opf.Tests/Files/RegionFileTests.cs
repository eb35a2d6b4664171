using System.Text;
using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class RegionFileTests
{
    private static readonly Network Grid = new() { Name = "grid", Buses = [new(1), new(2), new(1300), new(7) { InService = false }] };

    [Theory]
    [InlineData("1,5\n2,5\n1300,0")]
    [InlineData("bus,region\r\n1300,0\r\n2,5\r\n1,5\r\n")]
    [InlineData("Regions, as of 2030\n\nKnoten;Gebiet\n1;5\n;\n2;5;\n\n1300;0\n")]
    [InlineData("sep=;\n1,0;5,0\n2,0;5,0\n1.300;0,0")]
    [InlineData("1\t5\r2\t5\r1300\t0")]
    [InlineData("1,\t5\n2,\t5\n1300,\t0")]
    [InlineData("# made by hand\n  1   5\n  2   5\n1.3e+03 0.0")]
    [InlineData("\"bus\",\"region\"\n\"1\", \"5\"\n'2','5'\n\"1,300\",\"0\"")]
    [InlineData("REGION,BUS_I\n5,1\n5,2\n0,1300")]
    [InlineData("\tbus\tarea\tregion\n0\t1\t9\t5\n1\t2\t9\t5\n2\t1300\t9\t0")]
    [InlineData("1,5\n2,5\n7,9\n1300,0")]
    public void Every_layout_gives_the_same_regions(string text) =>
        Assert.All(["en-US", "de-DE", "tr-TR"], culture => InCulture(culture, () => Assert.Equal([5, 5, 0], Regions(Encoding.UTF8.GetBytes(text)))));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Names_are_numbered_in_alphabetical_order(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Assert.Equal([2, 1, 2], Regions([.. encoding.GetPreamble(), .. encoding.GetBytes("bus,region\n1,Süd\n2,Nord; Ost\n1300,\"SÜD\"")]));
    }

    [Theory]
    [InlineData("1,5\n1300,0", "r.csv: no region is given for bus 2.")]
    [InlineData("l,5\n1300,0", "r.csv: no region is given for buses 1, 2. Line 1 has no bus number")]
    [InlineData("1,5\n2,5\n1,5", "r.csv, line 3: bus 1 is repeated from line 1.")]
    [InlineData("1,5\n3,5", "r.csv, line 2: grid has no bus 3.")]
    [InlineData("1,5\n2,", "r.csv, line 2: bus 2 has no region.")]
    [InlineData("1,5\n2,NaN", "r.csv, line 2: the region of bus 2 is \"NaN\"")]
    [InlineData("1,5\ntwo,5", "r.csv, line 2: \"two\" is not a bus number.")]
    [InlineData("1,5\n2.000,5", "r.csv, line 2: \"2.000\" is not a bus number.")]
    [InlineData("1,\"North\nEast\"", "r.csv, line 1: a quote is not closed")]
    [InlineData("1,2,5", "r.csv, line 1: the row has 3 fields")]
    [InlineData("bus,region", "r.csv: there are no rows")]
    [InlineData("", "r.csv: the file is empty.")]
    public void A_fault_is_named(string text, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InputException>(() => Regions(Encoding.UTF8.GetBytes(text))).Message);

    private static int[] Regions(byte[] bytes)
    {
        var regions = RegionFile.Read(new MemoryStream(bytes), "r.csv", Grid);
        Assert.Equal([1, 2, 1300], regions.Keys.Order());
        return [regions[1], regions[2], regions[1300]];
    }
}
