using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf.Tests;

public class AcModelTests
{
    private static readonly Grid Everything = Grid.Of(TestNetworks.Everything);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Derivatives_match_finite_differences(bool rectangular)
    {
        var model = new AcModel(Everything, rectangular ? Coordinates.Rectangular : Coordinates.Polar, OpfObjective.Cost);

        FiniteDifferences.AssertDerivatives(model, model);
    }

    [Fact]
    public void The_voltage_fit_has_exact_derivatives()
    {
        var grid = Everything with { Units = [], DcLines = [] };

        FiniteDifferences.AssertDerivatives(VoltageFit.DcFlow(grid, [1, -0.4, -0.5, 0.3, -0.4, 0.2, -0.2]), new(grid, Coordinates.Polar, OpfObjective.Cost));
    }

    [Theory]
    [InlineData(OpfObjective.Cost)]
    [InlineData(OpfObjective.Losses)]
    public void Both_coordinates_reach_one_optimum_that_the_independent_check_accepts(OpfObjective objective)
    {
        var (polar, polarObjective) = Solve(Coordinates.Polar, objective);
        var (rectangular, rectangularObjective) = Solve(Coordinates.Rectangular, objective);

        Assert.Equal(polarObjective, rectangularObjective, 1e-4);
        Assert.All(polar.Buses.Zip(rectangular.Buses), pair => Assert.Equal(pair.First.Price, pair.Second.Price, 1e-3));
        Assert.All([polar, rectangular], result =>
        {
            Assert.True(SolutionCheck.IsFeasible(TestNetworks.Everything, result));
            Assert.False(SolutionCheck.IsFeasible(TestNetworks.Everything with { BaseMva = 101 }, result));
            Assert.Equal(polarObjective, SolutionCheck.Objective(new(TestNetworks.Everything, result)), 1e-4);
            Assert.Equal([20, -5], result.Buses.Where(bus => bus.Id is 10 or 70).Select(bus => bus.AngleDeg));
        });
    }

    [Fact]
    public void A_result_turns_back_into_the_point_it_came_from()
    {
        var model = new AcModel(Everything, Coordinates.Polar, OpfObjective.Cost);
        var result = Solve(Coordinates.Polar, OpfObjective.Cost).Result;
        var system = new LocalSystem(model, LinearSolverKind.Block);

        ModelPoint.Write(model, EarlierResult.Of(result, Everything), system.Point);
        var again = ModelPoint.Read(model, system.Point);

        Assert.All(result.Branches.Zip(again.Branches), pair =>
        {
            Assert.Equal(pair.First.FromMw, pair.Second.FromMw, 1e-9);
            Assert.Equal(pair.First.FromRatingMultiplier + pair.First.MinAngleMultiplier, pair.Second.FromRatingMultiplier + pair.Second.MinAngleMultiplier, 1e-9);
        });
        Assert.All(result.Generators.Zip(again.Generators), pair => Assert.Equal(pair.First.MaxMwMultiplier, pair.Second.MaxMwMultiplier, 1e-9));
    }

    [Fact]
    public void The_start_drives_no_flow_through_an_idle_phase_shifter()
    {
        var grid = Grid.Of(new()
        {
            Buses = [new(1) { IsReference = true }, new(2)],
            Generators = [new(1) { MaxMw = 10, Cost = CostCurve.Polynomial(1, 0) }],
            Branches = [new(1, 2) { ReactancePu = 1e-4, TapRatio = 1.05, ShiftDeg = 150 }],
        });
        var model = new AcModel(grid, Coordinates.Polar, OpfObjective.Cost);
        var point = new PrimalDualPoint(model.VariableCount, model.ConstraintCount);

        StartProblem.Solve(model, point);

        var branch = ModelPoint.Read(model, point).Branches[0];
        Assert.InRange(Math.Abs(branch.FromMw) + Math.Abs(branch.FromMvar), 0, 1);
    }

    [Fact]
    public void Each_island_gets_one_reference_and_a_choice_is_announced()
    {
        var network = TestNetworks.Everything with { Buses = [.. TestNetworks.Everything.Buses.Select(bus => bus with { IsReference = bus.Id is 20 or 30 })] };
        List<string> warnings = [];

        var grid = Grid.Of(network, warnings);

        Assert.Equal([20, 80], grid.Buses.Where(bus => bus.IsReference).Select(bus => bus.Data.Id));
        Assert.Equal(["An island has several reference buses; bus 20 is used.", "An island has no reference bus; bus 80 is used."], warnings);
    }

    private static (OpfResult Result, double Objective) Solve(Coordinates coordinates, OpfObjective objective)
    {
        var model = new AcModel(Everything, coordinates, objective);
        var system = new LocalSystem(model, LinearSolverKind.Block);
        StartProblem.Solve(model, system.Point);
        var result = new InteriorPoint(system).Solve(new(new()));
        system.Publish();
        Assert.Equal(NlpStatus.Optimal, result.Status);
        return (ModelPoint.Read(model, system.Point).Fill(new() { Minimized = objective }), result.Objective);
    }
}
