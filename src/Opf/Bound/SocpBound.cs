using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>A lower bound on the global optimum of AC optimal power flow, from its second-order cone relaxation.</summary>
internal static class SocpBound
{
    /// <summary>An allowance above this share of the objective, as when cheap units set the cost and dear ones the scale, earns a second solve.</summary>
    private const double LooseShare = 2e-5;

    /// <summary>That solve scales the objective up by this, and so cuts the duality gap by as much.</summary>
    private const double Sharpening = 100;

    private static readonly NlpOptions Options = new() { Tolerance = 1e-7, MaxIterations = 500 };

    /// <summary>Returns null if the relaxation did not converge, or a cost has no convex underestimate.</summary>
    public static double? Compute(Grid grid, ModelTerms terms, Deadline deadline)
    {
        var convex = terms.CountsCosts ? ConvexCosts.Underestimate(grid) : grid;
        var pairs = BusPair.Of(grid);
        if (convex is null || pairs.Exists(pair => pair.MinAngleRadians > pair.MaxAngleRadians))
        {
            return null;
        }

        var model = new SocpModel(convex, pairs, terms);
        var system = new LocalSystem(model, LinearSolverKind.Block);
        var method = new InteriorPoint(system);
        model.SetStart(system.Point);
        var result = method.Solve(new(Options) { Deadline = deadline });
        double? bound = BoundFrom(result);
        if (result.Objective - bound > LooseShare * Math.Abs(result.Objective))
        {
            system.Publish();
            double? sharper = BoundFrom(method.Solve(new(Options, StartKind.Recentred) { ObjectiveScale = Sharpening * method.ObjectiveScale, Deadline = deadline }));
            bound = sharper > bound ? sharper : bound;
        }

        return bound;

        double? BoundFrom(NlpResult last) => last.Converged ? last.Objective - (Allowance(method.Point, system.Iterate.X) / method.ObjectiveScale) : null;
    }

    /// <summary>
    /// How far the scaled objective may lie above the relaxation's optimum: the duality gap, what the rows' residuals are
    /// worth, and what the dual residual could gain over a move as large as the point itself.
    /// </summary>
    private static double Allowance(in Report point, ReadOnlySpan<double> x)
    {
        double squares = 0;
        foreach (double value in x)
        {
            squares += 1 + (value * value);
        }

        return point.GapSum + (point.RowMultiplierSum * point.PrimalError) + Math.Sqrt(point.DualSquares * squares);
    }
}
