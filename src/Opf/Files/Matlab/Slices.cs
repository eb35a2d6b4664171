namespace TwoLevelAdmm.Opf;

/// <summary>Reads, assigns and deletes parts of a matrix. A subscript is a matrix of indices, a mask, or null for ':'.</summary>
internal sealed class Slices(WorkBudget budget)
{
    public MatlabMatrix Read(MatlabMatrix source, List<MatlabMatrix?> subscripts)
    {
        if (subscripts is [var only])
        {
            return ReadLinear(source, only);
        }

        int[] rows = Indices(subscripts[0], source.Rows, "row"), columns = Indices(subscripts[1], source.Columns, "column");
        var result = budget.NewMatrix(rows.Length, columns.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                result[i, j] = source[rows[i], columns[j]];
            }
        }

        result.IsLogical = source.IsLogical;
        result.RowLines = Array.ConvertAll(rows, source.LineOf);
        return result;
    }

    /// <summary>Assigns in place, growing the target with zeros where an index lies beyond it.</summary>
    public void Assign(MatlabMatrix target, List<MatlabMatrix?> subscripts, MatlabMatrix value)
    {
        value = value == target ? (MatlabMatrix)budget.Hold(value) : value;
        target.IsLogical = value.IsLogical && (target.IsLogical || target.IsEmpty);
        if (subscripts is [var only])
        {
            AssignLinear(target, only, value);
            return;
        }

        bool unsized = target is { Rows: 0, Columns: 0 };
        int[] rows = Indices(subscripts[0], unsized ? value.Rows : target.Rows);
        int[] columns = Indices(subscripts[1], unsized ? value.Columns : target.Columns);
        long count = (long)rows.Length * columns.Length;
        bool bothVectors = (rows.Length == 1 || columns.Length == 1) && (value.Rows == 1 || value.Columns == 1);
        if (!value.IsScalar && (count != value.Count || !(count == 0 || bothVectors || rows.Length == value.Rows)))
        {
            throw new ContentException($"{value.Kind} does not fit into a {rows.Length}-by-{columns.Length} slice.");
        }

        budget.Spend(count);
        if (count == 0)
        {
            return;
        }

        Grow(target, rows.Max() + 1, columns.Max() + 1);
        int next = 0, step = value.IsScalar ? 0 : 1;
        foreach (int row in rows)
        {
            foreach (int column in columns)
            {
                target[row, column] = value.Data[next];
                next += step;
            }
        }
    }

    /// <summary>What is left after <c>source(rows, :) = []</c> or <c>source(:, columns) = []</c>.</summary>
    public MatlabMatrix Without(MatlabMatrix source, List<MatlabMatrix?> subscripts) => subscripts switch
    {
        [var rows, null] => Read(source, [Others(rows, source.Rows, "row"), null]),
        [null, var columns] => Read(source, [null, Others(columns, source.Columns, "column")]),
        [var elements] when source.Rows == 1 || source.Columns == 1 => Read(source, [Others(elements, source.Count, "element")]),
        _ => throw new ContentException($"only whole rows or whole columns can be deleted."),
    };

    private MatlabMatrix Others(MatlabMatrix? subscript, int extent, string part)
    {
        var mask = budget.NewMatrix(1, extent);
        mask.IsLogical = true;
        mask.Values.Fill(1);
        foreach (int index in Indices(subscript, extent, part))
        {
            mask.Data[index] = 0;
        }

        return mask;
    }

    private MatlabMatrix ReadLinear(MatlabMatrix source, MatlabMatrix? subscript)
    {
        subscript = subscript is { IsLogical: true } ? Functions.Find(subscript, budget) : subscript;
        int[] indices = Indices(subscript, source.Count, "element");

        // The result has the subscript's shape, except that a vector indexed by a vector keeps its own direction.
        int count = indices.Length;
        bool vectors = (source.Rows == 1) != (source.Columns == 1) && (subscript is { Rows: 1 } or { Columns: 1 });
        var result = subscript is null || (vectors && source.Columns == 1) ? budget.NewMatrix(count, 1)
            : vectors ? budget.NewMatrix(1, count)
            : budget.NewMatrix(subscript.Rows, subscript.Columns);
        for (int k = 0; k < count; k++)
        {
            result.Linear(k) = source.Linear(indices[k]);
        }

        result.IsLogical = source.IsLogical;
        return result;
    }

    private void AssignLinear(MatlabMatrix target, MatlabMatrix? subscript, MatlabMatrix value)
    {
        bool canGrow = target.Rows <= 1 || target.Columns == 1;
        int[] indices = Indices(subscript, target.Count, canGrow ? null : "element");
        if (!value.IsScalar && value.Count != indices.Length)
        {
            throw new ContentException($"{value.Kind} does not fit into {indices.Length} elements.");
        }

        if (indices.Length > 0 && indices.Max() + 1 is int length && length > target.Count)
        {
            Grow(target, target.Rows <= 1 ? 1 : length, target.Rows <= 1 ? length : 1);
        }

        for (int k = 0; k < indices.Length; k++)
        {
            target.Linear(indices[k]) = value.Linear(value.IsScalar ? 0 : k);
        }
    }

    private void Grow(MatlabMatrix target, int rows, int columns)
    {
        (rows, columns) = (Math.Max(rows, target.Rows), Math.Max(columns, target.Columns));
        bool sameLayout = columns == target.Columns || target.Rows <= 1;
        long count = (long)rows * columns;
        if (!sameLayout || count > target.Data.Length)
        {
            // Doubling keeps a long series of appended rows linear.
            long capacity = sameLayout ? Math.Max(count, 2L * target.Count) : count;
            budget.Spend(capacity);
            double[] data = new double[capacity];
            for (int row = 0; row < target.Rows; row++)
            {
                target.Row(row).CopyTo(data.AsSpan(row * columns));
            }

            target.Data = data;
        }

        (target.Rows, target.Columns) = (rows, columns);
    }

    /// <summary>Indices counted from zero. If <paramref name="part"/> names what they count, they must lie within the extent.</summary>
    private int[] Indices(MatlabMatrix? subscript, int extent, string? part = null)
    {
        subscript = subscript is { IsLogical: true } ? Functions.Find(subscript, budget) : subscript;
        int count = subscript?.Count ?? extent;
        budget.Spend(count);
        int[] indices = new int[count];
        for (int k = 0; k < count; k++)
        {
            double index = subscript is null ? k + 1 : subscript.Linear(k);
            if (!double.IsInteger(index) || index < 1 || index > Math.Max(extent, InputLimits.Length))
            {
                throw new ContentException($"the index {index} is not a whole number from 1 to {InputLimits.Length:N0}.");
            }

            indices[k] = part is null || index <= extent ? (int)index - 1 : throw new ContentException($"there is no {part} {index}: the matrix has {extent}.");
        }

        return indices;
    }
}
