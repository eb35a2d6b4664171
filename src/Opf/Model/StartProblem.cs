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
        Array.Clear(point.Variables);
        return VoltageFit.DcFlow(model.Grid, model.Injections.Start(shareOfIsland, point));
    }

    private static void Fit(VoltageFit problem, AcModel model, PrimalDualPoint point)
    {
        var system = new LocalSystem(problem, LinearSolverKind.Block);
        new InteriorPoint(system).Solve(VoltageFit.Settings);
        VoltageFit.Write(system.Iterate.X, model, point.Variables);
    }
}
