using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>Seeded rewritings of a network that must leave its cost alone.</summary>
public class InvarianceTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Reordering_rows(int seed) => AssertSameCost(seed, (network, random) => network with
    {
        Buses = [.. network.Buses.OrderBy(_ => random.Next())],
        Generators = [.. network.Generators.OrderBy(_ => random.Next())],
        Branches = [.. network.Branches.OrderBy(_ => random.Next())],
        DcLines = [.. network.DcLines.OrderBy(_ => random.Next())],
    });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Renumbering_buses(int seed) => AssertSameCost(seed, (network, random) =>
    {
        var number = network.Buses.OrderBy(_ => random.Next()).Index().ToDictionary(bus => bus.Item.Id, bus => (bus.Index * 50_000) + random.Next(1, 50_000));
        return network with
        {
            Buses = [.. network.Buses.Select(bus => bus with { Id = number[bus.Id] })],
            Generators = [.. network.Generators.Select(unit => unit with { Bus = number[unit.Bus] })],
            Branches = [.. network.Branches.Select(branch => branch with { From = number[branch.From], To = number[branch.To] })],
            DcLines = [.. network.DcLines.Select(line => line with { From = number[line.From], To = number[line.To] })],
        };
    });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Changing_the_power_base(int seed) => AssertSameCost(seed, (network, random) =>
    {
        double ratio = Math.Pow(10, (3 * random.NextDouble()) - 2);
        return network with
        {
            BaseMva = ratio * network.BaseMva,
            Branches = [.. network.Branches.Select(b => b with { ResistancePu = ratio * b.ResistancePu, ReactancePu = ratio * b.ReactancePu, ChargingPu = b.ChargingPu / ratio })],
        };
    });

    /// <summary>At prices from 1e4 to 1e12, at one bus or many, with each kind of cost curve.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Adding_idle_dear_units(int seed) => AssertSameCost(seed, (network, random) =>
    {
        var buses = network.Buses.Where(bus => bus.InService).OrderBy(_ => random.Next()).Take(random.Next(1, network.Buses.Count));
        return network with { Generators = [.. network.Generators, .. buses.Select(bus => Dear(bus.Id, Math.Pow(10, 4 + (8.0 * seed / 7))))] };

        Generator Dear(int bus, double price) => new(bus)
        {
            MaxMw = Math.Pow(10, 4 * random.NextDouble()),
            MinMvar = 0,
            MaxMvar = 0,
            Cost = random.Next(3) switch
            {
                0 when price < 1e10 => CostCurve.PiecewiseLinear((0, 0), (1, price), (2, 3 * price)),
                1 => CostCurve.Polynomial(price / 100, price, 0),
                _ => CostCurve.Polynomial(price, 0),
            },
        };
    });

    /// <summary>By factors from 1e-6 to 1e8. Prices must follow too.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Scaling_every_cost(int seed)
    {
        var network = NetworkOf(seed);
        double factor = Math.Pow(10, (2 * seed) - 6 + new Random(seed).NextDouble() - 0.5);
        var scaled = network with
        {
            Generators = [.. network.Generators.Select(unit => unit with { Cost = Scaled(unit.Cost), ReactiveCost = Scaled(unit.ReactiveCost) })],
            DcLines = [.. network.DcLines.Select(line => line with { Cost = Scaled(line.Cost) })],
        };

        var (expected, actual) = (OpfSolver.Solve(network, Central), OpfSolver.Solve(scaled, OptionsOf(seed)));

        AssertSameOptimum(expected, actual with { Objective = actual.Objective / factor });
        Assert.All(expected.Buses.Zip(actual.Buses), pair => Assert.Equal(pair.First.Price, pair.Second.Price / factor, 1e-4));

        CostCurve? Scaled(CostCurve? cost) => cost is null ? null
            : cost.Points.Count > 0 ? CostCurve.PiecewiseLinear([.. cost.Points.Select(point => (point.Output, factor * point.Cost))])
            : CostCurve.Polynomial([.. cost.Coefficients.Select(coefficient => factor * coefficient)]);
    }

    private static Network NetworkOf(int seed) => seed % 2 == 0 ? Sample : TestNetworks.Everything;

    private static OpfOptions OptionsOf(int seed) => seed % 4 < 2 ? Central : Regional;

    private static void AssertSameCost(int seed, Func<Network, Random, Network> rewrite)
    {
        var network = NetworkOf(seed);

        AssertSameOptimum(OpfSolver.Solve(network, Central), OpfSolver.Solve(rewrite(network, new(seed)), OptionsOf(seed)));
    }
}
