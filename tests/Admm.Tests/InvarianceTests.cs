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

    private static void AssertSameCost(int seed, Func<Network, Random, Network> rewrite)
    {
        var network = seed % 2 == 0 ? Sample : TestNetworks.Everything;

        AssertSameOptimum(OpfSolver.Solve(network, Central), OpfSolver.Solve(rewrite(network, new(seed)), seed % 4 < 2 ? Central : Regional));
    }
}
