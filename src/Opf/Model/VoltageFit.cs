using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// The polar voltages that best fit a wanted difference across each branch, as the minimum of
/// <code>
/// Σ |y|·((θ_from − θ_to − shift)² + (v_from/tap − v_to − fall)²)/2 − Σ P·θ + Σ pull·(v − level)²/2.
/// </code>
/// Stiff lines fit best, as they must: a small error across one is an enormous flow. Like the AC model, it splits over regions.
/// </summary>
internal sealed class VoltageFit : NonlinearProblem
{
    /// <summary>Weak beside any branch, so that it only sets the general level.</summary>
    private const double Pull = 0.1;

    /// <summary>A pull of the angles to zero, negligible except that it anchors a piece with no reference bus.</summary>
    private const double Anchor = 1e-9;

    private readonly Grid _grid;
    private readonly (int From, int To, double Weight, double Shift, double InverseTap, double Fall)[] _branches;
    private readonly double[] _injections;
    private readonly double[] _levels;

    private VoltageFit(Grid grid, double[] injections, double[] levels, Func<GridLink<Branch>, (double Shift, double Fall)> wanted)
    {
        (_grid, _injections, _levels) = (grid, injections, levels);
        _branches = Array.ConvertAll(Array.FindAll(grid.Branches, branch => grid.Owns(branch.From) && branch.From != branch.To), branch =>
        {
            var (shift, fall) = wanted(branch);
            return (Angle(branch.From), Angle(branch.To), BranchFlows.Admittance(branch.Data), shift, 1 / branch.Data.TapRatio, fall);
        });
    }

    /// <summary>One Newton step solves it; more could only chase rounding.</summary>
    public static SolveSettings Settings => new(new() { MaxIterations = 1 });

    public override int VariableCount => CountFor(_grid.Buses.Length);

    public override int ConstraintCount => 0;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => [];

    public override IReadOnlyList<MatrixEntry> HessianPattern
    {
        get
        {
            var entries = new MatrixEntry[VariableCount + (2 * _branches.Length)];
            int next = 0;
            for (; next < VariableCount; next++)
            {
                entries[next] = new(next, next);
            }

            foreach (var branch in _branches)
            {
                (entries[next++], entries[next++]) = (new(branch.From, branch.To), new(branch.From + 1, branch.To + 1));
            }

            return entries;
        }
    }

    public override IReadOnlyList<PivotGroup> PivotGroups => BusGroups.ForSplit(_grid, null);

    /// <summary>A DC flow for the injections in per unit, with magnitudes that drive no reactive flow.</summary>
    public static VoltageFit DcFlow(Grid grid, double[] injections) =>
        new(grid, injections, Array.ConvertAll(grid.Buses, bus => MiddleVoltage(bus.Data)), branch => (double.DegreesToRadians(branch.Data.ShiftDeg), 0));

    /// <summary>
    /// Keeps the differences of a region's polar point x. Over all regions, that spreads their disagreement along weak
    /// lines, where it would otherwise fall on the tie-lines alone.
    /// </summary>
    public static VoltageFit Stitch(Grid grid, double[] x) => new(
        grid,
        new double[grid.Buses.Length],
        [.. Enumerable.Range(0, grid.Buses.Length).Select(bus => x[Magnitude(bus)])],
        branch => (x[Angle(branch.From)] - x[Angle(branch.To)], (x[Magnitude(branch.From)] / branch.Data.TapRatio) - x[Magnitude(branch.To)]));

    /// <summary>Writes a fit's solution, within the voltage limits, into a point of the grid's model.</summary>
    public static void Write(ReadOnlySpan<double> solution, AcModel model, Span<double> x)
    {
        for (int bus = 0; bus < model.Grid.Buses.Length; bus++)
        {
            var data = model.Grid.Buses[bus].Data;
            ModelPoint.SetVoltage(model, x, bus, Math.Clamp(solution[Magnitude(bus)], data.MinVoltagePu, data.MaxVoltagePu), solution[Angle(bus)]);
        }
    }

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        for (int bus = 0; bus < _grid.Buses.Length; bus++)
        {
            if (_grid.Buses[bus].IsReference)
            {
                variableLower[Angle(bus)] = variableUpper[Angle(bus)] = 0;
            }
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        double sum = 0;
        for (int bus = 0; bus < _grid.OwnBusCount; bus++)
        {
            double offset = x[Magnitude(bus)] - _levels[bus];
            sum += (Pull * offset * offset / 2) + (((Anchor * x[Angle(bus)] / 2) - _injections[bus]) * x[Angle(bus)]);
        }

        foreach (var (from, to, weight, shift, inverseTap, fall) in _branches)
        {
            double angle = x[from] - x[to] - shift, drop = (x[from + 1] * inverseTap) - x[to + 1] - fall;
            sum += weight * ((angle * angle) + (drop * drop)) / 2;
        }

        return sum;
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        for (int bus = 0; bus < _grid.OwnBusCount; bus++)
        {
            (gradient[Angle(bus)], gradient[Magnitude(bus)]) = ((Anchor * x[Angle(bus)]) - _injections[bus], Pull * (x[Magnitude(bus)] - _levels[bus]));
        }

        foreach (var (from, to, weight, shift, inverseTap, fall) in _branches)
        {
            double active = weight * (x[from] - x[to] - shift), reactive = weight * ((x[from + 1] * inverseTap) - x[to + 1] - fall);
            gradient[from] += active;
            gradient[to] -= active;
            gradient[from + 1] += reactive * inverseTap;
            gradient[to + 1] -= reactive;
        }
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        for (int bus = 0; bus < _grid.OwnBusCount; bus++)
        {
            (hessian[Angle(bus)], hessian[Magnitude(bus)]) = (objectiveFactor * Anchor, objectiveFactor * Pull);
        }

        int next = VariableCount;
        foreach (var (from, to, admittance, _, inverseTap, _) in _branches)
        {
            double weight = objectiveFactor * admittance;
            hessian[from] += weight;
            hessian[to] += weight;
            hessian[from + 1] += weight * inverseTap * inverseTap;
            hessian[to + 1] += weight;
            (hessian[next++], hessian[next++]) = (-weight, -weight * inverseTap);
        }
    }

    /// <summary>The middle of a bus's range, unless that is too wide to say anything.</summary>
    private static double MiddleVoltage(Bus bus) =>
        bus.MaxVoltagePu - bus.MinVoltagePu < 0.5 ? (bus.MinVoltagePu + bus.MaxVoltagePu) / 2 : Math.Clamp(1, bus.MinVoltagePu, bus.MaxVoltagePu);
}
