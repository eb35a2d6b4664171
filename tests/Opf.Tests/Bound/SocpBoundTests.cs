using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf.Tests.Bound;

public class SocpBoundTests
{
    private const double Unlimited = double.PositiveInfinity;

    private static readonly Network Feeder = new()
    {
        Buses = [new(1) { IsReference = true }, new(2) { LoadMw = 40, LoadMvar = 10, ShuntMvar = 5 }, new(3) { LoadMw = 30, LoadMvar = 12, ShuntMw = 1 }],
        Generators = [new(1) { MaxMw = 200, Cost = CostCurve.Polynomial(0.02, 20, 7) }],
        Branches =
        [
            new(1, 2) { ResistancePu = 0.02, ReactancePu = 0.08, ChargingPu = 0.03 },
            new(2, 1) { ResistancePu = 0.03, ReactancePu = 0.1, TapRatio = 1.02, ShiftDeg = 1 },
            new(3, 2) { ResistancePu = 0.01, ReactancePu = 0.05, TapRatio = 0.98, ShiftDeg = -4 },
        ],
    };

    [Theory]
    [InlineData(OpfObjective.Cost)]
    [InlineData(OpfObjective.Losses)]
    public void The_bound_is_tight_on_a_radial_network(OpfObjective objective)
    {
        double optimum = LocalOptimum.Of(Feeder, objective).Objective;
        Assert.InRange(BoundOf(Feeder, objective)!.Value, optimum * (1 - 1e-4), optimum);
    }

    [Fact]
    public void The_bound_never_exceeds_a_feasible_cost()
    {
        int feasible = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var network = RandomNetwork(new(seed));
            if (LocalOptimum.Of(network) is { Status: OpfStatus.Optimal } solved)
            {
                feasible++;
                double? bound = BoundOf(network);
                Assert.True(bound <= solved.Objective, $"Seed {seed}: the bound is {bound}, and a feasible cost {solved.Objective}.");
            }
        }

        Assert.InRange(feasible, 150, 300);
    }

    [Fact]
    public void Every_voltage_within_the_limits_meets_the_angle_cuts()
    {
        var random = new Random(1);
        int cuts = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            double lower = Between(random, -200, 100), upper = lower + Between(random, 0, 400);
            var branch = new Branch(1, 2) { ResistancePu = 0.1, ReactancePu = 0.3, TapRatio = 1.05, ShiftDeg = 10, MinAngleDeg = lower, MaxAngleDeg = upper };
            Bus from = new(1) { MinVoltagePu = Pick(random, -1, 0.8, 1), MaxVoltagePu = Pick(random, 1, 1.2, Unlimited) }, to = new(2);
            var pair = Assert.Single(BusPair.Of(Grid.Of(new() { Buses = [from, to], Branches = [branch] })));

            double angle = double.DegreesToRadians(Pick(random, lower, upper, Between(random, lower, upper)));
            var near = Complex.FromPolarCoordinates(Pick(random, Math.Max(0, from.MinVoltagePu), 1, Math.Min(3, from.MaxVoltagePu)), angle);
            var inner = near / Complex.FromPolarCoordinates(1.05, double.DegreesToRadians(10));
            Complex z = new(0.1, 0.3), current = (inner - Pick(random, 0.9, 1, 1.1)) / z, power = inner * Complex.Conjugate(current);
            var point = Vector256.Create(near.Magnitude * near.Magnitude, power.Real, power.Imaginary, z.Magnitude * current.Magnitude * current.Magnitude);
            foreach (var (coefficients, least) in AngleCuts.Of(pair, from, to))
            {
                cuts++;
                Assert.True(Vector256.Dot(coefficients, point) >= least - 1e-12, $"Trial {trial} is cut off.");
            }
        }

        Assert.True(cuts > 3000);
    }

    [Fact]
    public void A_concave_cost_is_replaced_by_its_chord()
    {
        // The chord of 30·P − 0.1·P² from 0 to 100 MW is 20·P.
        Assert.Equal(20 * 40, BoundOf(OneBus(new(1) { MaxMw = 100, Cost = CostCurve.Polynomial(-0.1, 30, 0) }))!.Value, 0.01);
        Assert.Null(BoundOf(OneBus(new(1) { Cost = CostCurve.Polynomial(-0.1, 30, 0) })));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(Unlimited)]
    public void A_cubic_that_is_convex_on_its_range_is_kept(double maxMw) =>
        Assert.Equal(64 + 400, BoundOf(OneBus(new(1) { MaxMw = maxMw, Cost = CostCurve.Polynomial(0.001, 0, 10, 0) }))!.Value, 0.01);

    [Fact]
    public void An_underestimate_is_convex_and_nowhere_above_its_cost()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            var cost = CostCurve.Polynomial([.. Enumerable.Range(0, random.Next(3, 7)).Select(_ => Between(random, -1, 1))]);
            var below = ConvexCosts.Underestimate(Grid.Of(OneBus(new(1) { MinMw = -2, MaxMw = 3, Cost = cost })))!.Units[0].Data.Cost!;
            for (double mw = -1.9; mw < 2.95; mw += 0.1)
            {
                Assert.True(below.At(mw) <= cost.At(mw) + 1e-9);
                Assert.True(below.At(mw - 0.05) + below.At(mw + 0.05) >= (2 * below.At(mw)) - 1e-9);
            }
        }
    }

    [Fact]
    public void A_relaxation_that_does_not_converge_gives_no_bound()
    {
        Assert.Null(BoundOf(Feeder with { Generators = [Feeder.Generators[0] with { MaxMw = 50 }] }));
        Assert.Null(BoundOf(Feeder with { Branches = [.. Feeder.Branches.Select(branch => branch with { MinAngleDeg = 1, MaxAngleDeg = 20 })] }));
        Assert.Null(SocpBound.Compute(Grid.Of(Feeder), OpfObjective.Cost, new(null, new(canceled: true))));
    }

    [CaseFact]
    public void The_gap_matches_the_published_one_on_the_smaller_cases()
    {
        var rows = File.ReadLines(PublicCases.PathOf("pglib", "expected.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => Number(row[1]) <= 600).ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal(Number(row[3]), 100 * (1 - (BoundOf(CaseFile.Load(PublicCases.Case(row[0])))!.Value / Number(row[2]))), 0.05));

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    [CaseFact]
    public void The_bound_of_case2848_is_the_papers() =>
        Assert.Equal(1, BoundOf(CaseFile.Load(PublicCases.Case("pglib_opf_case2848_rte")))!.Value / 1_285_025, 1e-4);

    private static double? BoundOf(Network network, OpfObjective objective = OpfObjective.Cost) => SocpBound.Compute(Grid.Of(network), objective, new Deadline(null, default));

    private static Network OneBus(Generator unit) => new() { Buses = [new(1) { LoadMw = 40 }], Generators = [unit] };

    private static double Between(Random random, double lower, double upper) => double.Lerp(lower, upper, random.NextDouble());

    private static T Pick<T>(Random random, params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    /// <summary>A small meshed network with every kind of equipment, limit and cost.</summary>
    private static Network RandomNetwork(Random random)
    {
        int count = random.Next(2, 9);
        return new()
        {
            Buses = [.. Enumerable.Range(1, count).Select(RandomBus)],
            Generators =
            [
                new(1) { MaxMw = Pick(random, 400, Unlimited), Cost = CostCurve.Polynomial(0.01, 40, 0) },
                .. Enumerable.Range(0, 3).Select(_ => RandomUnit()),
                new(count) { MinMw = -20, MaxMw = 0, MinMvar = -5, MaxMvar = 0, Cost = CostCurve.Polynomial(35, 0) },
            ],
            Branches = [.. Enumerable.Range(2, count - 1).Concat(Enumerable.Range(0, 3).Select(_ => random.Next(2, count + 1))).Select(bus => RandomBranch(bus, random.Next(1, bus)))],
            DcLines = [new(1, count) { InService = random.Next(2) == 0, MinMw = -10, MaxMw = 20, LossMw = 0.5, LossFactor = 0.02, MinToMvar = -5, MaxToMvar = 5 }],
        };

        Bus RandomBus(int id) => new(id)
        {
            LoadMw = Between(random, 0, 40),
            LoadMvar = Between(random, -5, 15),
            ShuntMvar = Pick(random, 0, 5),
            MinVoltagePu = Pick(random, -Unlimited, 0.9, 0.95, 1),
            MaxVoltagePu = id == 1 ? 1.05 : Pick(random, 1, 1.1, 1.1, Unlimited),
        };

        Generator RandomUnit() => new(random.Next(1, count + 1))
        {
            MaxMw = 80,
            MinMvar = -50,
            MaxMvar = 50,
            Cost = Pick(random, CostCurve.Polynomial(Between(random, -0.05, 0.1), 25, 3), CostCurve.PiecewiseLinear((0, 0), (30, 300), (80, 2800)), CostCurve.Polynomial(0.002, -0.2, 30, 0)),
            ReactiveCost = Pick(random, null, CostCurve.Polynomial(0.01, 0, 0)),
            Capability = Pick(random, null, new CapabilityCurve(0, -50, 50, 80, -20, 20)),
        };

        Branch RandomBranch(int first, int second) => (random.Next(2) == 0 ? new Branch(first, second) : new(second, first)) with
        {
            ResistancePu = Between(random, 0.002, 0.03),
            ReactancePu = Between(random, 0.03, 0.2),
            ChargingPu = Between(random, 0, 0.05),
            TapRatio = Pick(random, 1, 1, 1.02),
            ShiftDeg = Pick(random, 0, 0, -2),
            RatingMva = Pick(random, 50, 100, Unlimited),
            MinAngleDeg = Pick(random, -Unlimited, -170, -90, -30, -3),
            MaxAngleDeg = Pick(random, Unlimited, 120, 90, 20, 4),
        };
    }
}
