namespace TwoLevelAdmm.Bench;

/// <summary>A network on another day: other loads and offers, a few branches out, and perhaps a unit. A seed fixes all of it.</summary>
internal static class ChangedNetwork
{
    private const int MostOutages = 4;

    /// <summary>A network with more units than this loses one.</summary>
    private const int FewUnits = 20;

    public static Network Of(Network network, int seed)
    {
        // Each network has its own draws, or one seed would give them all the same level of load.
        var random = new Random(network.Name.Aggregate(seed, (mixed, letter) => unchecked((31 * mixed) + letter)));
        double level = Between(0.75, 1.05);
        int lostUnit = network.Generators.Count > FewUnits ? random.Next(network.Generators.Count) : -1;
        Branch[] branches = [.. network.Branches];
        network = network with
        {
            Buses = [.. network.Buses.Select(bus => WithLoad(bus, level * Between(0.9, 1.1)))],
            Generators = [.. network.Generators.Select((unit, row) => unit with { Cost = Scaled(unit.Cost, Between(0.6, 1.6)), InService = unit.InService && row != lostUnit })],
            Branches = branches,
        };
        int pieces = Pieces(network);
        for (int left = random.Next(1, MostOutages + 1); left > 0; left--)
        {
            int row = random.Next(branches.Length);
            var before = branches[row];
            branches[row] = before with { InService = false };
            branches[row] = Pieces(network) > pieces ? before : branches[row];
        }

        return network;

        double Between(double least, double most) => least + ((most - least) * random.NextDouble());
    }

    private static Bus WithLoad(Bus bus, double factor) => bus with { LoadMw = factor * bus.LoadMw, LoadMvar = factor * bus.LoadMvar };

    private static CostCurve? Scaled(CostCurve? cost, double factor) => cost is null ? null
        : cost.Points.Count > 0 ? CostCurve.PiecewiseLinear([.. cost.Points.Select(point => (point.Output, factor * point.Cost))])
        : CostCurve.Polynomial([.. cost.Coefficients.Select(coefficient => factor * coefficient)]);

    private static int Pieces(Network network)
    {
        var place = network.Buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        var sets = new DisjointSets(place.Count);
        foreach (var branch in network.Branches.Where(branch => branch.InService))
        {
            sets.Join(place[branch.From], place[branch.To]);
        }

        return place.Values.Count(bus => sets.Root(bus) == bus);
    }
}
