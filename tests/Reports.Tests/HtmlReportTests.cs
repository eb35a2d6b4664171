using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports.Tests;

public class HtmlReportTests
{
    [Theory]
    [InlineData(13_659, 1)]
    [InlineData(13_659, 70)]
    [InlineData(13_659, 2_400)]
    [InlineData(30_000, 2_400)]
    public void A_large_report_stays_small(int buses, int regions)
    {
        var (network, result) = Lattice(buses, regions);
        string html = Written.Report(network, result);
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 1, 1_500_000);
        Assert.Equal(regions > 1 ? regions : 0, Regex.Count(html, "<title>Region "));
        Assert.DoesNotContain("NaN", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_stay_text()
    {
        const string Hostile = "</title><script>alert('x')</script>\" onload=\"x\n&amp;";
        var (network, result) = Lattice(12, 2);
        string html = Written.Report(
            network with { Buses = [.. network.Buses.Select(bus => bus with { Name = Hostile })] },
            result with { Case = Hostile, Method = Hostile, Message = Hostile, Causes = [Hostile], Warnings = [Hostile] });
        Assert.DoesNotMatch("<script|\" onload", html);
        Assert.Contains("<h1>&lt;/title&gt;&lt;script&gt;alert(&#39;x&#39;)&lt;/script&gt;&quot; onload=&quot;x\n&amp;amp;</h1>", html, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1e300)]
    [InlineData(0)]
    public void A_failed_run_still_gets_a_report(double value)
    {
        var (network, result) = Lattice(12, 2);
        string html = Written.Report(network, result with
        {
            Status = OpfStatus.Failed,
            Buses = [.. result.Buses.Select(bus => bus with { VoltagePu = value, AngleDeg = value })],
            History = [new() { Objective = value, ResidualNorm = value, MismatchMw = value }],
        });
        Assert.Contains("has no prices", html, StringComparison.Ordinal);
        Assert.DoesNotContain("exception", html, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotMatch("=\"[^\"]*(NaN|Infinity)", html);
    }

    [Fact]
    public void A_single_bus_and_no_iteration_make_a_report()
    {
        var (network, result) = Lattice(1, 1);
        Assert.Contains("<circle cx=\"520\" cy=\"280\"", Written.Report(network, result with { History = [] }), StringComparison.Ordinal);
    }

    [Fact]
    public void Binding_limits_are_those_reached_or_exceeded_but_not_fixed_values()
    {
        var (network, result) = Lattice(4, 1);
        double[] voltages = [1.1, 0.85, 1.05, 1];
        var solved = new SolvedNetwork(
            network with { Buses = [.. network.Buses.Select(bus => bus.Id == 4 ? bus with { MinVoltagePu = 1, MaxVoltagePu = 1 } : bus)] },
            result with { Buses = [.. result.Buses.Select(bus => bus with { VoltagePu = voltages[bus.Id - 1], MinVoltageMultiplier = 2, MaxVoltageMultiplier = 3 })] });
        Assert.Equal([new("Bus 1", true, 1.1, 1.1, 3), new("Bus 2", false, 0.85, 0.9, 2)], BindingLimits.Find(solved).Single(kind => kind.Unit == "pu").Limits);
    }

    [Fact]
    public void The_layout_unfolds_a_chain_and_sets_an_island_apart()
    {
        var chain = GraphLayout.Arrange(20, Enumerable.Range(0, 19).Select(node => (node, node + 1)), Vector2.Zero, new(190, 100));
        Assert.All(Enumerable.Range(0, 19), node => Assert.InRange(Vector2.Distance(chain[node], chain[node + 1]), 9, 13));

        var islands = GraphLayout.Arrange(4, [(0, 1), (2, 3)], Vector2.Zero, new(200, 100));
        Assert.True(Vector2.Distance(islands[0], islands[2]) > Vector2.Distance(islands[0], islands[1]));
    }

    /// <summary>A square mesh with made-up figures, in which most limits bind.</summary>
    private static (Network, OpfResult) Lattice(int buses, int regions)
    {
        int side = (int)Math.Sqrt(buses);
        var random = new Random(1);
        var ids = Enumerable.Range(1, buses).ToList();
        var ends = ids.SelectMany(id => new[] { (From: id, To: id + 1), (From: id, To: id + side) }).Where(line => line.To <= buses).ToList();
        var network = new Network
        {
            Buses = [.. ids.Select(id => new Bus(id))],
            Generators = [.. ids.Select(id => new Generator(id))],
            Branches = [.. ends.Select(line => new Branch(line.From, line.To) { ReactancePu = 0.1, RatingMva = 10 })],
        };
        return (network, new()
        {
            Buses = [.. ids.Select(id => new BusResult { Id = id, Region = 1 + ((id - 1) * regions / buses), VoltagePu = 0.9 + (0.2 * random.NextDouble()), Price = random.NextDouble() })],
            Generators = [.. ids.Select(id => new GeneratorResult { Row = id, Bus = id })],
            Branches = [.. ends.Select((line, index) => new BranchResult { Row = index + 1, From = line.From, To = line.To, FromMw = 10 })],
            History = [.. Enumerable.Range(1, 20_000).Select(round => new OpfIteration { Inner = round, Objective = random.NextDouble(), MismatchMw = 1.0 / round })],
        });
    }
}
