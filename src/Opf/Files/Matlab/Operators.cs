namespace TwoLevelAdmm.Opf;

/// <summary>The arithmetic of the case language, with MATLAB's rules for sizes.</summary>
internal static class Operators
{
    /// <summary>The rounding, in steps, that still lets a range reach its end, as 0:0.1:0.3 does.</summary>
    private const double RangeSlack = 1e-10;

    public static MatlabMatrix Binary(string symbol, MatlabMatrix left, MatlabMatrix right, WorkBudget budget)
    {
        bool elementwise = symbol switch
        {
            "*" => left.IsScalar || right.IsScalar,
            "/" => right.IsScalar,
            "^" => left.IsScalar && right.IsScalar,
            _ => true,
        };
        if (!elementwise)
        {
            throw new ContentException($"'{symbol}' between {left.Kind} and {right.Kind} is matrix algebra, which is not supported. '.{symbol}' works element by element.");
        }

        Func<double, double, double>? arithmetic = symbol switch
        {
            "+" => (a, b) => a + b,
            "-" => (a, b) => a - b,
            "*" or ".*" => (a, b) => a * b,
            "/" or "./" => (a, b) => a / b,
            "^" or ".^" => (a, b) => Real(Math.Pow(a, b), double.IsNaN(b) ? b : a, symbol),
            _ => null,
        };
        var result = Combine(left, right, arithmetic ?? Test(symbol), budget);
        result.IsLogical = arithmetic is null;
        return result;
    }

    public static MatlabMatrix Unary(int symbol, MatlabMatrix operand, WorkBudget budget) => symbol switch
    {
        '+' => Map(operand, x => x, budget),
        '-' => Map(operand, x => -x, budget),
        _ => Mask(operand, x => !IsTrue(x), budget),
    };

    public static MatlabMatrix Map(MatlabMatrix operand, Func<double, double> function, WorkBudget budget)
    {
        var result = budget.NewMatrix(operand.Rows, operand.Columns);
        for (int k = 0; k < result.Count; k++)
        {
            result.Data[k] = function(operand.Data[k]);
        }

        result.RowLines = operand.RowLines;
        return result;
    }

    public static MatlabMatrix Mask(MatlabMatrix operand, Func<double, bool> test, WorkBudget budget)
    {
        var result = Map(operand, x => test(x) ? 1 : 0, budget);
        result.IsLogical = true;
        return result;
    }

    public static MatlabValue Transpose(MatlabValue value, WorkBudget budget)
    {
        if (value is MatlabCells { Rows: <= 1 } or MatlabCells { Columns: <= 1 })
        {
            var cells = (MatlabCells)budget.Hold(value);
            return new MatlabCells(cells.Columns, cells.Rows, cells.Items);
        }

        var operand = value.AsMatrix();
        var result = budget.NewMatrix(operand.Columns, operand.Rows);
        for (int k = 0; k < result.Count; k++)
        {
            result.Data[k] = operand.Linear(k);
        }

        result.IsLogical = operand.IsLogical;
        return result;
    }

    public static MatlabMatrix Range(double first, double step, double last, WorkBudget budget)
    {
        double length = step == 0 ? 0 : Math.Max(Math.Floor(((last - first) / step) + RangeSlack) + 1, 0);
        if (!(length <= InputLimits.Length))
        {
            throw new ContentException($"the range from {first} to {last} is not within the limit of {InputLimits.Length:N0} elements.");
        }

        var result = budget.NewMatrix(1, (int)length);
        for (int k = 0; k < result.Count; k++)
        {
            result.Data[k] = first + (k * step);
        }

        return result;
    }

    /// <summary>Whether an <c>if</c> takes its branch: there are elements, and none is zero.</summary>
    public static bool Holds(MatlabMatrix condition, WorkBudget budget) =>
        !condition.IsEmpty && !Mask(condition, IsTrue, budget).Values.Contains(0);

    /// <summary>Refuses a result that is NaN only because MATLAB's would be complex.</summary>
    public static double Real(double result, double argument, string operation) =>
        double.IsNaN(result) && !double.IsNaN(argument) ? throw new ContentException($"'{operation}' of {argument} is not a real number.") : result;

    private static bool IsTrue(double x) => double.IsNaN(x) ? throw new ContentException($"NaN is neither true nor false.") : x != 0;

    private static Func<double, double, double> Test(string symbol) => symbol switch
    {
        "==" => (a, b) => a == b ? 1 : 0,
        "~=" or "!=" => (a, b) => a != b ? 1 : 0,
        "<" => (a, b) => a < b ? 1 : 0,
        "<=" => (a, b) => a <= b ? 1 : 0,
        ">" => (a, b) => a > b ? 1 : 0,
        ">=" => (a, b) => a >= b ? 1 : 0,
        "&" or "&&" => (a, b) => IsTrue(a) & IsTrue(b) ? 1 : 0,
        _ => (a, b) => IsTrue(a) | IsTrue(b) ? 1 : 0,
    };

    /// <summary>Applies a function element by element. A single row or column is repeated to match the other side.</summary>
    private static MatlabMatrix Combine(MatlabMatrix left, MatlabMatrix right, Func<double, double, double> function, WorkBudget budget)
    {
        int Common(int a, int b) => a == b || b == 1 ? a : a == 1 ? b : throw new ContentException($"the sizes of {left.Kind} and {right.Kind} do not agree.");

        var result = budget.NewMatrix(Common(left.Rows, right.Rows), Common(left.Columns, right.Columns));
        for (int row = 0; row < result.Rows; row++)
        {
            for (int column = 0; column < result.Columns; column++)
            {
                result[row, column] = function(left[row % left.Rows, column % left.Columns], right[row % right.Rows, column % right.Columns]);
            }
        }

        return result;
    }
}
