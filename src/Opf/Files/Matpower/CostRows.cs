namespace TwoLevelAdmm.Opf;

/// <summary>Reads and writes the rows of a cost table.</summary>
internal static class CostRows
{
    /// <summary>The cost in a row, if the table has that row. A malformed cost of dropped equipment is dropped with it.</summary>
    public static CostCurve? Read(MatlabMatrix table, int k, string tableName, bool isUsed)
    {
        if (k >= table.Rows)
        {
            return null;
        }

        var row = table.Row(k);
        if (CostFault(row) is { } fault)
        {
            return isUsed ? throw new ContentException($"{tableName} row {k + 1}: {fault}", table.LineOf(k)) : null;
        }

        int count = (int)row[CostColumn.Count];
        var terms = row[CostColumn.Terms..];
        if (row[CostColumn.Model] == CostColumn.Polynomial)
        {
            return CostCurve.Polynomial(terms[..count]);
        }

        var points = new (double, double)[count];
        for (int point = 0; point < count; point++)
        {
            points[point] = (terms[2 * point], terms[(2 * point) + 1]);
        }

        return CostCurve.PiecewiseLinear(points);
    }

    private static FormattableString? CostFault(ReadOnlySpan<double> row)
    {
        double model = row[CostColumn.Model], count = row[CostColumn.Count];
        double needed = model == CostColumn.PiecewiseLinear ? 2 * count : count;
        int given = row.Length - CostColumn.Terms;
        return model switch
        {
            not (CostColumn.PiecewiseLinear or CostColumn.Polynomial) => $"the model is {model}, but must be 1 (piecewise linear) or 2 (polynomial).",
            _ when !double.IsInteger(count) || count < 0 => $"NCOST is {count}, which is not a count.",
            CostColumn.PiecewiseLinear when count < 2 => $"a piecewise-linear cost needs at least two points, but NCOST is {count}.",
            _ when needed > given => $"NCOST is {count}, which needs {needed} values, but the row has {given}.",
            _ => (FormattableString?)null,
        };
    }

    public static MatlabMatrix Of(CostCurve?[] costs)
    {
        int terms = costs.Select(cost => cost is null ? 0 : cost.Coefficients.Count + (2 * cost.Points.Count)).Append(1).Max();
        return TableCells.Table(costs, CostColumn.Terms + terms, Write);
    }

    private static void Write(CostCurve? cost, Span<double> row)
    {
        if (cost is { Points.Count: > 0 })
        {
            (row[CostColumn.Model], row[CostColumn.Count]) = (CostColumn.PiecewiseLinear, cost.Points.Count);
            cost.Points.SelectMany(point => new[] { point.Output, point.Cost }).ToArray().CopyTo(row[CostColumn.Terms..]);
        }
        else
        {
            double[] coefficients = cost is { Coefficients.Count: > 0 } ? [.. cost.Coefficients] : [0];
            (row[CostColumn.Model], row[CostColumn.Count]) = (CostColumn.Polynomial, coefficients.Length);
            coefficients.CopyTo(row[CostColumn.Terms..]);
        }
    }
}
