using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// The DC start: every unit of an island at the same share of its range, and the voltages of the DC flow that follows.
/// Flat voltages would drive enormous flows through taps and phase shifters on short lines.
/// </summary>
internal static class StartProblem
{
    /// <summary>Solves a whole network's start, and writes it as a point of its model.</summary>
    public static void Solve(AcModel model, PrimalDualPoint point)
    {
        var totals = Supply.Totals(model.Grid);
        Fit(Dispatch(model, island => totals[island].Share, point), model, point);
    }

    /// <summary>Writes the voltages at which nothing flows. A region can find them alone.</summary>
    public static void Idle(AcModel model, PrimalDualPoint point)
    {
        int buses = model.Grid.Buses.Length;
        ModelPoint.SetFlat(model, point);
        Fit(VoltageFit.DcFlow(model.Grid with { OwnBusCount = buses }, new double[buses]), model, point);
    }

    /// <summary>Writes the start's injections into a point, and returns the problem whose solution is its voltages.</summary>
    public static VoltageFit Dispatch(AcModel model, Func<int, double> shareOfIsland, PrimalDualPoint point)
    {
        var grid = model.Grid;
        double[] x = point.Variables, injections = Array.ConvertAll(Supply.Demand(grid), demand => -demand / grid.BaseMva);
        Array.Clear(x);
        for (int k = 0; k < grid.Units.Length; k++)
        {
            var (unit, _, bus) = grid.Units[k];
            var (least, most) = Supply.Range(grid, unit);
            injections[bus] += x[model.Injections.UnitPower(k)] = (least + (shareOfIsland(grid.Buses[bus].Island) * (most - least))) / grid.BaseMva;
            x[model.Injections.UnitPower(k) + 1] = Supply.Middle(unit.MinMvar, unit.MaxMvar) / grid.BaseMva;
        }

        for (int k = 0; k < grid.DcLines.Length; k++)
        {
            x[model.Injections.DcPower(k)] = Supply.Middle(grid.DcLines[k].Data.MinMw, grid.DcLines[k].Data.MaxMw) / grid.BaseMva;
        }

        model.Injections.SettleCosts(x, point.ConstraintMultipliers);
        return VoltageFit.DcFlow(grid, injections);
    }

    private static void Fit(VoltageFit problem, AcModel model, PrimalDualPoint point)
    {
        var system = new LocalSystem(problem, LinearSolverKind.Block);
        new InteriorPoint(system).Solve(VoltageFit.Settings);
        VoltageFit.Write(system.Iterate.X, model, point.Variables);
    }
}
