namespace TwoLevelAdmm.Opf;

/// <summary>A constant entry of the Jacobian.</summary>
internal readonly record struct LinearTerm(int Row, int Variable, double Factor);

/// <summary>
/// The generators and DC lines of a model, in per unit: their variables, their costs, and their linear terms. Bus i
/// balances in rows 2i and 2i + 1, where an injection counts as negative. Piecewise-linear costs, capability curves
/// and power factors add rows of their own.
/// </summary>
internal sealed class Injections
{
    private readonly Grid _grid;
    private readonly int _firstVariable;
    private readonly int _firstRow;
    private readonly List<(double Lower, double Upper)> _variables = [];
    private readonly List<(double Lower, double Upper)> _rows = [];

    /// <summary>Polynomials in a variable, highest power first.</summary>
    private readonly List<(int Variable, double[] Coefficients)> _costs = [];

    /// <summary>A piecewise-linear cost is a variable that lies above each segment, one row for each.</summary>
    private readonly List<(int Variable, int Output, int FirstRow, double Unit, double[] Slopes)> _epigraphs = [];
    private readonly double _constantCost;

    public Injections(Grid grid, OpfObjective objective, int firstVariable, int firstRow)
    {
        (_grid, _firstVariable, _firstRow) = (grid, firstVariable, firstRow);
        foreach (var unit in grid.Units)
        {
            // A dispatchable load's reactive limits follow from its active ones, and would only repeat them.
            bool tied = unit.Data.LoadPowerRatio is not null;
            Inject(2 * unit.Bus, 1, AddVariable(unit.Data.MinMw, unit.Data.MaxMw));
            Inject((2 * unit.Bus) + 1, 1, AddVariable(tied ? double.NegativeInfinity : unit.Data.MinMvar, tied ? double.PositiveInfinity : unit.Data.MaxMvar));
        }

        foreach (var (line, _, from, to) in grid.DcLines)
        {
            // The sending region has the line's limits. An end outside the grid injects nothing here.
            int power = grid.Owns(from) ? AddVariable(line.MinMw, line.MaxMw)
                : line.MinMw == line.MaxMw ? AddVariable(line.MinMw, line.MinMw) : AddVariable(double.NegativeInfinity, double.PositiveInfinity);
            Inject(2 * from, -1, power);
            Inject(2 * to, 1 - line.LossFactor, power);
            Inject((2 * from) + 1, 1, grid.Owns(from) ? AddVariable(line.MinFromMvar, line.MaxFromMvar) : AddVariable(0, 0));
            Inject((2 * to) + 1, 1, grid.Owns(to) ? AddVariable(line.MinToMvar, line.MaxToMvar) : AddVariable(0, 0));
        }

        var perMw = CostCurve.Polynomial(1, 0);
        for (int k = 0; k < grid.Units.Length; k++)
        {
            var unit = grid.Units[k].Data;
            AddCost(UnitPower(k), objective == OpfObjective.Losses ? perMw : unit.Cost);
            AddCost(UnitPower(k) + 1, objective == OpfObjective.Losses ? null : unit.ReactiveCost);
            AddReactiveRows(UnitPower(k), unit);
        }

        for (int k = 0; k < grid.DcLines.Length; k++)
        {
            AddCost(DcPower(k), objective == OpfObjective.Cost && grid.Owns(grid.DcLines[k].From) ? grid.DcLines[k].Data.Cost : null);
        }

        _constantCost = objective == OpfObjective.Losses ? -grid.Buses.Sum(bus => bus.Data.LoadMw) : 0;
        CurvedVariables = [.. _costs.Where(cost => cost.Coefficients.Length > 2).Select(cost => cost.Variable)];
    }

    public int VariableCount => _variables.Count;

    public int RowCount => _rows.Count;

    /// <summary>The terms in the balance rows and in the injections' own rows.</summary>
    public List<LinearTerm> Terms { get; } = [];

    /// <summary>The variables on the diagonal of the cost's Hessian.</summary>
    public int[] CurvedVariables { get; }

    /// <summary>A unit's active output. Its reactive output follows.</summary>
    public int UnitPower(int unit) => _firstVariable + (2 * unit);

    /// <summary>The power that a DC line draws. Its reactive injections at the from and to ends follow.</summary>
    public int DcPower(int line) => UnitPower(_grid.Units.Length) + (3 * line);

    /// <summary>Sets the limits of the injections' variables and rows, and makes each balance row equal to minus its fixed demand.</summary>
    public void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> rowLower, Span<double> rowUpper)
    {
        for (int k = 0; k < _variables.Count; k++)
        {
            (variableLower[_firstVariable + k], variableUpper[_firstVariable + k]) = _variables[k];
        }

        for (int k = 0; k < _rows.Count; k++)
        {
            (rowLower[_firstRow + k], rowUpper[_firstRow + k]) = _rows[k];
        }

        for (int bus = 0; bus < _grid.OwnBusCount; bus++)
        {
            rowLower[2 * bus] = rowUpper[2 * bus] = -_grid.Buses[bus].Data.LoadMw / _grid.BaseMva;
            rowLower[(2 * bus) + 1] = rowUpper[(2 * bus) + 1] = -_grid.Buses[bus].Data.LoadMvar / _grid.BaseMva;
        }

        foreach (var line in _grid.DcLines)
        {
            if (_grid.Owns(line.To))
            {
                rowLower[2 * line.To] = rowUpper[2 * line.To] -= line.Data.LossMw / _grid.BaseMva;
            }
        }
    }

    /// <summary>Adds the linear terms to the rows.</summary>
    public void AddTerms(ReadOnlySpan<double> x, Span<double> rows)
    {
        foreach (var (row, variable, factor) in Terms)
        {
            rows[row] += factor * x[variable];
        }
    }

    public double Cost(ReadOnlySpan<double> x)
    {
        double total = _constantCost;
        foreach (var (variable, coefficients) in _costs)
        {
            total += Horner(coefficients, x[variable]).Value;
        }

        return total;
    }

    public void CostGradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        foreach (var (variable, coefficients) in _costs)
        {
            gradient[variable] = Horner(coefficients, x[variable]).Slope;
        }
    }

    /// <summary>Writes the second derivatives, in the order of <see cref="CurvedVariables"/>.</summary>
    public void CostCurvature(ReadOnlySpan<double> x, double factor, Span<double> diagonal)
    {
        int next = 0;
        foreach (var (variable, coefficients) in _costs)
        {
            if (coefficients.Length > 2)
            {
                diagonal[next++] = factor * Horner(coefficients, x[variable]).Curvature;
            }
        }
    }

    /// <summary>Puts each piecewise-linear cost's variable on its curve, and the whole multiplier on the highest segment.</summary>
    public void SettleCosts(Span<double> x, Span<double> multipliers)
    {
        foreach (var (variable, output, firstRow, unit, slopes) in _epigraphs)
        {
            int highest = 0;
            x[variable] = double.NegativeInfinity;
            for (int k = 0; k < slopes.Length; k++)
            {
                double height = _rows[firstRow - _firstRow + k].Lower + (slopes[k] * x[output]);
                (highest, x[variable]) = height > x[variable] ? (k, height) : (highest, x[variable]);
                multipliers[firstRow + k] = 0;
            }

            multipliers[firstRow + highest] = -unit;
        }
    }

    private static (double Value, double Slope, double Curvature) Horner(double[] coefficients, double at)
    {
        double value = 0, slope = 0, curvature = 0;
        foreach (double coefficient in coefficients)
        {
            (value, slope, curvature) = ((value * at) + coefficient, (slope * at) + value, (curvature * at) + (2 * slope));
        }

        return (value, slope, curvature);
    }

    private int AddVariable(double lowerMw, double upperMw)
    {
        _variables.Add((lowerMw / _grid.BaseMva, upperMw / _grid.BaseMva));
        return _firstVariable + _variables.Count - 1;
    }

    /// <summary>Adds the row lower ≤ y − slope·x ≤ upper.</summary>
    private void AddLine(int y, double slope, int x, double lower, double upper)
    {
        Terms.Add(new(_firstRow + _rows.Count, y, 1));
        Terms.Add(new(_firstRow + _rows.Count, x, -slope));
        _rows.Add((lower, upper));
    }

    private void Inject(int row, double share, int variable)
    {
        if (_grid.Owns(row / 2))
        {
            Terms.Add(new(row, variable, -share));
        }
    }

    private void AddCost(int variable, CostCurve? curve)
    {
        if (curve is { Points.Count: > 0 })
        {
            var segments = curve.Segments().DefaultIfEmpty((Slope: 0, Intercept: curve.Points[0].Cost)).Distinct().ToArray();
            if (segments.Length > 1)
            {
                AddEpigraph(variable, segments);
                return;
            }

            curve = CostCurve.Polynomial(segments[0].Slope, segments[0].Intercept);
        }

        if (curve is not null)
        {
            double[] coefficients = [.. curve.Coefficients.SkipWhile(coefficient => coefficient == 0)];
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] *= Math.Pow(_grid.BaseMva, coefficients.Length - 1 - k);
            }

            _costs.Add((variable, coefficients));
        }
    }

    /// <summary>The cost is counted in units of its steepest slope, which makes its variable the size of a power.</summary>
    private void AddEpigraph(int output, (double Slope, double Intercept)[] segments)
    {
        double steepest = segments.Max(segment => Math.Abs(segment.Slope));
        double unit = (steepest > 0 ? steepest : 1) * _grid.BaseMva;
        int cost = AddVariable(double.NegativeInfinity, double.PositiveInfinity);
        double[] slopes = [.. segments.Select(segment => segment.Slope * _grid.BaseMva / unit)];
        _costs.Add((cost, [unit, 0]));
        _epigraphs.Add((cost, output, _firstRow + _rows.Count, unit, slopes));
        for (int k = 0; k < segments.Length; k++)
        {
            AddLine(cost, slopes[k], output, segments[k].Intercept / unit, double.PositiveInfinity);
        }
    }

    private void AddReactiveRows(int power, Generator unit)
    {
        if (unit.LoadPowerRatio is { } ratio)
        {
            AddLine(power + 1, ratio, power, 0, 0);
        }

        if (unit.Capability is { } curve && curve.FirstMw != curve.SecondMw)
        {
            double upperSlope = (curve.SecondMaxMvar - curve.FirstMaxMvar) / (curve.SecondMw - curve.FirstMw);
            double lowerSlope = (curve.SecondMinMvar - curve.FirstMinMvar) / (curve.SecondMw - curve.FirstMw);
            if (double.IsFinite(upperSlope))
            {
                AddLine(power + 1, upperSlope, power, double.NegativeInfinity, (curve.FirstMaxMvar - (upperSlope * curve.FirstMw)) / _grid.BaseMva);
            }

            if (double.IsFinite(lowerSlope))
            {
                AddLine(power + 1, lowerSlope, power, (curve.FirstMinMvar - (lowerSlope * curve.FirstMw)) / _grid.BaseMva, double.PositiveInfinity);
            }
        }
    }
}
