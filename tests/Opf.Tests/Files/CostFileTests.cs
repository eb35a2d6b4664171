using static TwoLevelAdmm.Opf.Tests.Files.Fixtures;

namespace TwoLevelAdmm.Opf.Tests.Files;

public class CostFileTests
{
    public const string Rop = """
        0 / modification code
        0
        0
        0
        0 / units follow
        1, 1, 0, 7
        30, '1 ', 1.0, 8
        0 / tables
        7, 200, 0, 2.0, 2, 0, 1
        8, 50, 10, 1.0, 1, 1, 1
        0
        0
        0
        0 / points
        1, LINEAR 1, 2
        0, 5
        200, 2005
        0
        0 / polynomials
        1, QUADRATIC 1, 150, 5, 0.11, 0, 0
        0
        0
        """;

    [Fact]
    public void A_rop_file_gives_points_and_polynomials_at_the_price_of_fuel()
    {
        var network = Priced(Rop);
        Assert.Equal([(0, 10), (200, 4010)], network.Generators[0].Cost!.Points);
        Assert.Equal([0.11, 5, 150], network.Generators[1].Cost!.Coefficients);
        Assert.Empty(network.Warnings);
    }

    [Theory]
    [InlineData("bus,id,c2,c1,c0\n30,1,0.5,12,3")]
    [InlineData("Costs of 2030\n\nFuel;Bus;Unit ID;constant;linear;quadratic\ngas;30;;3;12,0;0,5")]
    public void A_table_gives_coefficients_and_leaves_other_units_alone(string table)
    {
        var units = Priced(table).Generators;
        Assert.Equal([0.01, 20, 5], units[0].Cost!.Coefficients);
        Assert.Equal([0.5, 12, 3], units[1].Cost!.Coefficients);
    }

    [Fact]
    public void A_table_gives_points_and_a_unit_without_a_cost_gets_a_warning()
    {
        var network = CostFile.Read(StreamOf("bus,id,mw,cost\n3,g2,10,100\n3,G2,90,1700"), "costs.csv", PsseFixtures.Open(PsseFixtures.Raw()).Network);
        Assert.Equal([(10, 100), (90, 1700)], network.Generators[1].Cost!.Points);
        Assert.Equal("costs.csv: Units in service that still have no cost: 1, unit G1 at bus 1.", network.Warnings[^1]);
    }

    [Theory]
    [InlineData("bus,id,c1\n2,1,5", "costs, line 2: three has no unit at bus 2.")]
    [InlineData("bus,id,c1\n1,7,5", "no unit at bus 1 with id '7', only '1'.")]
    [InlineData("bus,id,c1\n1,1,5\n1,1,6", "line 3: the cost of generator row 1 at bus 1 is repeated from line 2.")]
    [InlineData("bus,id,c1,quadratc\n1,1,5,1", "line 1: the column 'quadratc' is not known")]
    [InlineData("bus,id,c1,c0\n1,1,,1", "line 2: column 'c1': the cell is empty.")]
    [InlineData("bus,mw,cost\n1,0,0\n1,10,500\n1,20,600", "line 2: the cost of generator row 1 at bus 1 is not convex")]
    [InlineData("bus,id,c1", "there are no costs")]
    [InlineData("1,1,0.5,12,3", "no cost table, which needs headings")]
    public void A_fault_in_a_table_is_named(string table, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Priced(table)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("1, 1, 0, 7", "1, 1, 0, 9", "line 6: generator dispatch data: there is no dispatch table 9.")]
    [InlineData("2.0, 2, 0, 1", "2.0, 3, 0, 1", "line 9: dispatch table data: CTYP is 3")]
    [InlineData("0.11, 0, 0", "0.11, 2, 1", "line 20: polynomial cost data: the solver does not model an exponential term.")]
    public void So_is_one_in_a_rop_file(string whole, string broken, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Priced(Rop.Replace(whole, broken, StringComparison.Ordinal))).Message, StringComparison.Ordinal);

    private static Network Priced(string costs) => CostFile.Read(StreamOf(costs), "costs", Read(ThreeBus));
}
