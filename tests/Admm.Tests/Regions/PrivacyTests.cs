using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

public class PrivacyTests
{
    private static readonly Network Marked = Mark(Sample);

    /// <summary>The buses with no line to another area.</summary>
    private static IEnumerable<Bus> Interior => Marked.Buses.Where(bus => Marked.Branches
        .Where(branch => branch.From == bus.Id || branch.To == bus.Id)
        .All(branch => Marked.Buses.First(other => other.Id == branch.From + branch.To - bus.Id).Area == bus.Area));

    [Fact]
    public void A_region_is_given_nothing_of_its_neighbours_but_numbers_and_voltage_limits()
    {
        var whole = Grid.Of(TestNetworks.Everything);

        var regions = RegionGrids.Split(whole, NetworkPartitioner.Assign(whole, RegionChoice.Areas));

        Assert.All(regions, region =>
        {
            Assert.NotEmpty(region.Buses[region.OwnBusCount..]);
            Assert.All(region.Buses[region.OwnBusCount..], ghost => Assert.Equal(new(ghost.Data.Id) { MinVoltagePu = ghost.Data.MinVoltagePu, MaxVoltagePu = ghost.Data.MaxVoltagePu }, ghost.Data));
            Assert.All(region.Units, unit => Assert.True(region.Owns(unit.Bus)));
            Assert.All(region.Branches, branch => Assert.True(region.Owns(branch.From) || region.Owns(branch.To)));
            Assert.All(region.DcLines, line => Assert.True(region.Owns(line.From) || line.Data.Cost is null));
        });
    }

    [Fact]
    public void No_message_holds_an_interior_load_a_cost_or_a_generator_limit()
    {
        var sent = Traffic(Marked);

        Assert.True(sent.Length > 10_000);
        Assert.Empty(Leaks(sent));
    }

    [Fact]
    public void The_search_for_leaks_finds_a_planted_one() =>
        Assert.Single(Leaks([.. Traffic(Marked).Append(-Interior.First(bus => bus.LoadMw > 0).LoadMw / Marked.BaseMva).Select(Math.Abs).Order()]));

    [Fact]
    public void No_message_grows_with_a_regions_interior()
    {
        int hub = Sample.Generators[0].Bus, area = Sample.Buses.First(bus => bus.Id == hub).Area;
        var larger = Sample with
        {
            Buses = [.. Sample.Buses, .. Enumerable.Range(9000, 50).Select(id => new Bus(id) { Area = area, LoadMw = 0.1 })],
            Branches = [.. Sample.Branches, .. Enumerable.Range(9000, 50).Select(id => new Branch(hub, id) { ReactancePu = 0.1 })],
        };

        Assert.Equal(Longest(Sample), Longest(larger));

        static SortedDictionary<Step, int> Longest(Network network)
        {
            SortedDictionary<Step, int> longest = [];
            Traffic(network, (step, length) => longest[step] = Math.Max(longest.GetValueOrDefault(step), length));
            return longest;
        }
    }

    /// <summary>Gives every private figure digits of its own, so that it cannot turn up by chance.</summary>
    private static Network Mark(Network network)
    {
        var random = new Random(11);
        return network with
        {
            Buses = [.. network.Buses.Select(bus => bus with { LoadMw = Odd(bus.LoadMw), LoadMvar = Odd(bus.LoadMvar) })],
            Generators = [.. network.Generators.Select(unit => unit with
            {
                MinMw = Odd(unit.MinMw),
                MaxMw = Odd(unit.MaxMw),
                MinMvar = Odd(unit.MinMvar),
                MaxMvar = Odd(unit.MaxMvar),
                Cost = CostCurve.Polynomial([.. unit.Cost!.Coefficients.Select(Odd)]),
            })],
        };

        double Odd(double value) => value * (1 + (1e-3 * random.NextDouble()));
    }

    /// <summary>The sizes of all values that pass between any two parties in a whole default run, sorted.</summary>
    private static double[] Traffic(Network network, Action<Step, int>? seen = null)
    {
        List<double> sent = [];
        var result = Watched(network, ByArea, (step, seam, regions) =>
        {
            foreach (var message in seam.Requests.Concat(seam.Replies).Concat(regions.SelectMany(region => region.Borders.Select(border => border.Outgoing))))
            {
                seen?.Invoke(step, message.Values.Length);
                sent.AddRange(message.Values);
            }
        });
        Assert.Equal(OpfStatus.Optimal, result.Status);
        return [.. sent.Select(Math.Abs).Order()];
    }

    /// <summary>The private figures that occur among sorted values, in users' units or per unit.</summary>
    private static IEnumerable<double> Leaks(double[] sorted) => Interior.SelectMany(bus => new[] { bus.LoadMw, bus.LoadMvar })
        .Concat(Marked.Generators.SelectMany(unit => unit.Cost!.Coefficients.Concat([unit.MinMw, unit.MaxMw, unit.MinMvar, unit.MaxMvar])))
        .Where(secret => secret != 0 && double.IsFinite(secret))
        .Where(secret => Enumerable.Range(-1, 4).Select(power => Math.Abs(secret) * Math.Pow(Marked.BaseMva, power)).Any(form =>
            Array.BinarySearch(sorted, form * (1 - 1e-12)) != Array.BinarySearch(sorted, form * (1 + 1e-12))));
}
