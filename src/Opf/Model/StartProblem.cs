using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// The polar voltages to start from, as the minimum of
/// <code>
/// Σ |y|·((θ_from − θ_to − shift)² + (v_from/tap − v_to)²)/2 − Σ P·θ + Σ pull·(v − middle)²/2.
/// </code>
/// The angles are a DC flow for the injections P. Flat voltages would drive enormous flows through taps and phase
/// shifters on short lines. Like the AC model, it splits over regions.
/// </summary>
internal sealed class StartProblem : NonlinearProblem
{
    /// <summary>Weak beside any branch, so that it only sets the general level.</summary>
    private static readonly double Pull = Knobs.Get("PULL", 0.1);

    private readonly Grid _grid;
    private readonly (int From, int To, double Weight, double Shift, double InverseTap)[] _branches;
    private readonly double[] _injections;
    private readonly double[] _outputsMw;

    /// <param name="grid">The network, or a region.</param>
    /// <param name="shareOfIsland">The share of its range at which each unit of an island runs.</param>
    public StartProblem(Grid grid, Func<int, double> shareOfIsland)
    {
        _grid = grid;
        _branches = [.. grid.Branches.Where(branch => grid.Owns(branch.From)).Select(branch =>
            (2 * branch.From, 2 * branch.To, BranchFlows.Admittance(branch.Data), double.DegreesToRadians(branch.Data.ShiftDeg), 1 / branch.Data.TapRatio))];
        _injections = Array.ConvertAll(Supply.Demand(grid), demand => -demand / grid.BaseMva);
        _outputsMw = new double[grid.Units.Length];
        for (int k = 0; k < _outputsMw.Length; k++)
        {
            var unit = grid.Units[k];
            var (least, most) = Supply.Range(grid, unit.Data);
            _outputsMw[k] = least + (shareOfIsland(grid.Buses[unit.Bus].Island) * (most - least));
            _injections[unit.Bus] += _outputsMw[k] / grid.BaseMva;
        }
        for (int k = 0; k < _injections.Length; k++) _injections[k] *= Knobs.Get("DCF", 1);
    }

    /// <summary>One Newton step solves it; more could only chase rounding.</summary>
    public static SolveSettings Settings => new(new() { MaxIterations = 1 }) { ObjectiveScale = 1 };

    public override int VariableCount => 2 * _grid.Buses.Length;

    public override int ConstraintCount => 0;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => [];

    public override IReadOnlyList<MatrixEntry> HessianPattern =>
    [
        .. Enumerable.Range(0, VariableCount).Select(variable => new MatrixEntry(variable, variable)),
        .. _branches.SelectMany(branch => new MatrixEntry[] { new(branch.From, branch.To), new(branch.From + 1, branch.To + 1) }),
    ];

    public override IReadOnlyList<PivotGroup> PivotGroups => BusGroups.ForSplit(_grid, null);

    /// <summary>Solves a whole network's start, and writes it as a point of its model.</summary>
    public static void Solve(AcModel model, PrimalDualPoint point)
    {
        var totals = Supply.Totals(model.Grid);
        var problem = new StartProblem(model.Grid, island => totals[island].Share);
        var system = new LocalSystem(problem, LinearSolverKind.Block);
        new InteriorPoint(system).Solve(Settings);
        problem.Write(system.Iterate.X, model, point);
    }

    /// <summary>Writes the solved voltages and the dispatch behind them as a point of the grid's model.</summary>
    public void Write(ReadOnlySpan<double> solution, AcModel model, PrimalDualPoint point)
    {
        double[] x = point.Variables;
        for (int bus = 0; bus < _grid.Buses.Length; bus++)
        {
            var data = _grid.Buses[bus].Data;
            ModelPoint.SetVoltage(model, x, bus, Math.Clamp(solution[(2 * bus) + 1], data.MinVoltagePu, data.MaxVoltagePu), solution[2 * bus]);
        }

        for (int k = 0; k < _outputsMw.Length; k++)
        {
            var unit = _grid.Units[k].Data;
            x[model.Injections.UnitPower(k)] = _outputsMw[k] / _grid.BaseMva;
            x[model.Injections.UnitPower(k) + 1] = Supply.Middle(unit.MinMvar, unit.MaxMvar) / _grid.BaseMva;
        }

        for (int k = 0; k < _grid.DcLines.Length; k++)
        {
            x[model.Injections.DcPower(k)] = Supply.Middle(_grid.DcLines[k].Data.MinMw, _grid.DcLines[k].Data.MaxMw) / _grid.BaseMva;
        }

        model.Injections.SettleCosts(x, point.ConstraintMultipliers);
    }

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        for (int bus = 0; bus < _grid.Buses.Length; bus++)
        {
            if (_grid.Buses[bus].IsReference)
            {
                variableLower[2 * bus] = variableUpper[2 * bus] = 0;
            }
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        double sum = 0;
        for (int bus = 0; bus < _grid.OwnBusCount; bus++)
        {
            double offset = x[(2 * bus) + 1] - MiddleVoltage(bus);
            sum += (PullAt(bus) * offset * offset / 2) - (_injections[bus] * x[2 * bus]);
        }

        foreach (var (from, to, weight, shift, inverseTap) in _branches)
        {
            double angle = x[from] - x[to] - shift, drop = (x[from + 1] * inverseTap) - x[to + 1];
            sum += weight * ((angle * angle) + (drop * drop)) / 2;
        }

        return sum;
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        for (int bus = 0; bus < _grid.OwnBusCount; bus++)
        {
            (gradient[2 * bus], gradient[(2 * bus) + 1]) = (-_injections[bus], PullAt(bus) * (x[(2 * bus) + 1] - MiddleVoltage(bus)));
        }

        foreach (var (from, to, weight, shift, inverseTap) in _branches)
        {
            double active = weight * (x[from] - x[to] - shift), reactive = weight * ((x[from + 1] * inverseTap) - x[to + 1]);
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
            hessian[(2 * bus) + 1] = objectiveFactor * PullAt(bus);
        }

        int next = VariableCount;
        foreach (var (from, to, admittance, _, inverseTap) in _branches)
        {
            double weight = objectiveFactor * admittance;
            hessian[from] += weight;
            hessian[to] += weight;
            hessian[from + 1] += weight * inverseTap * inverseTap;
            hessian[to + 1] += weight;
            (hessian[next++], hessian[next++]) = (-weight, -weight * inverseTap);
        }
    }

    private double PullAt(int bus) => Pull;

    private double MiddleVoltage(int bus)
    {
        var data = _grid.Buses[bus].Data;
        return data.MaxVoltagePu - data.MinVoltagePu < 0.5 ? (data.MinVoltagePu + data.MaxVoltagePu) / 2 : Math.Clamp(1, data.MinVoltagePu, data.MaxVoltagePu);
    }
}
