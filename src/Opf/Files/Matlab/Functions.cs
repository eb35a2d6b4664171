namespace TwoLevelAdmm.Opf;

/// <summary>The closed list of constants and functions that a case file may use.</summary>
internal static class Functions
{
    public static MatlabValue Call(string name, List<MatlabValue> arguments, WorkBudget budget) => (name, arguments) switch
    {
        ("pi", []) => MatlabMatrix.Scalar(Math.PI),
        ("Inf" or "inf", []) => MatlabMatrix.Scalar(double.PositiveInfinity),
        ("NaN" or "nan", []) => MatlabMatrix.Scalar(double.NaN),
        ("nargout", []) => MatlabMatrix.Scalar(1),
        ("nargin", []) => MatlabMatrix.Scalar(0),
        ("true" or "false", []) => MatlabMatrix.Logical(name == "true"),
        ("struct", []) => new MatlabStruct(),
        ("isinf", [var x]) => Operators.Mask(x.AsMatrix(), double.IsInfinity, budget),
        ("isnan", [var x]) => Operators.Mask(x.AsMatrix(), double.IsNaN, budget),
        ("isempty", [var x]) => MatlabMatrix.Logical(x.IsEmpty),
        ("find", [var x]) => Find(x.AsMatrix(), budget),
        ("numel", [MatlabMatrix x]) => MatlabMatrix.Scalar(x.Count),
        ("length", [MatlabMatrix x]) => MatlabMatrix.Scalar(x.IsEmpty ? 0 : Math.Max(x.Rows, x.Columns)),
        ("size", [MatlabMatrix x]) => new MatlabMatrix(1, 2, [x.Rows, x.Columns]),
        ("size", [MatlabMatrix x, MatlabMatrix { Values: [1] }]) => MatlabMatrix.Scalar(x.Rows),
        ("size", [MatlabMatrix x, MatlabMatrix { Values: [2] }]) => MatlabMatrix.Scalar(x.Columns),
        ("zeros" or "ones", [MatlabMatrix { Values: [var order] }]) => Filled(name, order, order, budget),
        ("zeros" or "ones", [MatlabMatrix { Values: [var rows, var columns] }]) => Filled(name, rows, columns, budget),
        ("zeros" or "ones", [MatlabMatrix rows, MatlabMatrix columns]) => Filled(name, rows.AsScalar(), columns.AsScalar(), budget),
        ("char", [MatlabMatrix { Values: [>= 0 and < 128 and var code] }]) when double.IsInteger(code) => new MatlabText(((char)code).ToString()),
        (_, [var x]) when Elementary(name) is { } function => Operators.Map(x.AsMatrix(), v => Operators.Real(function(v), v, name), budget),
        (_, []) => throw new ContentException($"'{ContentException.Excerpt(name)}' is not defined.{ColumnNames.Hint(name)}"),
        _ => throw new ContentException($"'{ContentException.Excerpt(name)}(...)' is neither a variable nor a call that a case file may make. Run the file in MATLAB or Octave, and write it out with savecase."),
    };

    /// <summary>The positions of the nonzero elements, counted from 1.</summary>
    public static MatlabMatrix Find(MatlabMatrix mask, WorkBudget budget)
    {
        budget.Spend(mask.Count);
        int count = mask.Count - mask.Values.Count(0.0);
        var found = mask.Rows == 1 ? budget.NewMatrix(1, count) : budget.NewMatrix(count, 1);
        for (int k = 0, next = 0; next < count; k++)
        {
            if (mask.Linear(k) != 0)
            {
                found.Data[next++] = k + 1;
            }
        }

        return found;
    }

    private static Func<double, double>? Elementary(string name) => name switch
    {
        "sqrt" => Math.Sqrt,
        "abs" => Math.Abs,
        "exp" => Math.Exp,
        "log" => Math.Log,
        "sin" => Math.Sin,
        "cos" => Math.Cos,
        "tan" => Math.Tan,
        "asin" => Math.Asin,
        "acos" => Math.Acos,
        "atan" => Math.Atan,
        _ => null,
    };

    private static MatlabMatrix Filled(string name, double rows, double columns, WorkBudget budget)
    {
        if (!double.IsInteger(rows) || !double.IsInteger(columns))
        {
            throw new ContentException($"the sizes given to '{name}' must be whole numbers.");
        }

        var result = budget.NewMatrix((long)Math.Max(rows, 0), (long)Math.Max(columns, 0));
        result.Values.Fill(name == "ones" ? 1 : 0);
        return result;
    }
}
