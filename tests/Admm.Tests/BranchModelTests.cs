using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>What a branch or unit has beyond the plain model must act as the plain equipment that it stands for.</summary>
public class BranchModelTests
{
    private static readonly Network Plain = TestNetworks.Everything;

    public static TheoryData<bool> Methods => [true, false];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Conductance_draws_half_at_each_end_behind_the_tap(bool central)
    {
        var shunts = Plain.WithBus(20, bus => bus with { ShuntMw = 2 / (1.02 * 1.02) }).WithBus(10, bus => bus with { ShuntMw = 2 });

        AssertSame(shunts, Plain.WithBranch(2, branch => branch with { ConductancePu = 0.04 }), central);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void End_shunts_are_bus_shunts_outside_the_tap_and_the_rating(bool central)
    {
        var shunts = Plain.WithBus(30, bus => bus with { ShuntMw = bus.ShuntMw + 1, ShuntMvar = 6 }).WithBus(40, bus => bus with { ShuntMw = 3, ShuntMvar = -4 });
        var switched = Plain.WithBranch(4, branch => branch with { FromShunt = new(1, 6), ToShunt = new(3, -4) });

        AssertSame(shunts, switched with { Branches = [.. switched.Branches, switched.Branches[3] with { InService = false }] }, central);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_branch_from_a_bus_to_itself_is_a_shunt(bool central)
    {
        // Across a tap of 1.25 the series impedance sees a fifth of the voltage.
        Branch idle = new(50, 50) { ChargingPu = 0.08, RatingMva = 50, MinAngleDeg = -30 }, tapped = new(50, 50) { ResistancePu = 2, TapRatio = 1.25, RatingMva = 50 };

        var result = AssertSame(Plain.WithBus(50, bus => bus with { ShuntMw = 100 * 0.2 * 0.2 / 2, ShuntMvar = 8 }), Plain with { Branches = [.. Plain.Branches, idle, tapped] }, central);

        Assert.Equal(-4 * Math.Pow(result.Buses.Single(bus => bus.Id == 50).VoltagePu, 2), result.Branches[^2].FromMvar, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_capability_curve_prices_the_limits_on_p_and_q(bool central)
    {
        // Q ≤ 60 − P/4 holds the cheap unit at 80 MW, since it alone can give the 40 MVAr. A MVAr is then worth 4 MW.
        var network = new Network
        {
            Buses = [new(1) { IsReference = true, LoadMw = 130, LoadMvar = 40 }, new(2) { Area = 2 }],
            Generators =
            [
                new(1) { MaxMw = 200, MinMvar = -60, MaxMvar = 60, Cost = CostCurve.Polynomial(15, 0), Capability = new(0, -60, 60, 200, -60, 10) },
                new(1) { MaxMw = 200, MinMvar = 0, MaxMvar = 0, Cost = CostCurve.Polynomial(40, 0) },
            ],
            Branches = [new(1, 2) { ReactancePu = 0.1 }],
        };

        var unit = OpfSolver.Solve(network, Of(central)).Generators[0];

        Assert.Equal([80, 25, 100], new[] { unit.Mw, unit.MaxMwMultiplier, unit.MaxMvarMultiplier }.Select(value => Math.Round(value, 3)));
    }

    private static OpfResult AssertSame(Network expected, Network actual, bool central)
    {
        var (reference, result) = (OpfSolver.Solve(expected, Central with { Bound = true }), OpfSolver.Solve(actual, Of(central) with { Bound = true }));

        AssertSameOptimum(reference, result);
        Assert.Equal(reference.LowerBound!.Value, result.LowerBound!.Value, 1e-5 * reference.Objective);
        Assert.True(Math.Abs(result.Objective - OpfSolver.Solve(Plain, Central).Objective) > 1);
        return result;
    }
}
