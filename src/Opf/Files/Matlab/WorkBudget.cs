namespace TwoLevelAdmm.Opf;

/// <summary>Counts the numbers that reading one file creates or copies, which bounds both its time and its memory.</summary>
internal sealed class WorkBudget(long fileBytes)
{
    /// <summary>A cell or field is an object of its own, about as large as this many numbers.</summary>
    public const int ObjectCost = 16;

    /// <summary>A struct's table of fields is about as large as this many numbers.</summary>
    public const int StructCost = 64;

    private long _bytes = fileBytes;
    private long _spent;

    private long Limit => Math.Min(InputLimits.BaseWork + (InputLimits.WorkPerByte * _bytes), InputLimits.TotalWork);

    public static void CheckNesting(int depth)
    {
        if (depth > InputLimits.Nesting)
        {
            throw new ContentException($"the nesting is deeper than the limit of {InputLimits.Nesting}.");
        }
    }

    public static void CheckShape(long rows, long columns)
    {
        if (rows > InputLimits.Length || columns > InputLimits.Length)
        {
            throw new ContentException($"a matrix has more rows or columns than the limit of {InputLimits.Length:N0}.");
        }
    }

    /// <summary>Counts bytes that decompression has added to the file's size.</summary>
    public void Allow(long moreBytes) => _bytes += moreBytes;

    public void Spend(long numbers)
    {
        _spent += numbers;
        if (_spent > Limit)
        {
            throw new ContentException($"the file computes more than {Limit:N0} numbers, the limit for its size.");
        }
    }

    public MatlabMatrix NewMatrix(long rows, long columns)
    {
        CheckShape(rows, columns);

        // Loops run over the rows of a matrix even if it has no columns.
        Spend(Math.Max(rows, 1) * Math.Max(columns, 1));
        return new((int)rows, (int)columns, new double[rows * columns]);
    }

    /// <summary>The value, or a copy if something else holds it, ready to be stored.</summary>
    public MatlabValue Hold(MatlabValue value, int depth = 0)
    {
        CheckNesting(depth);
        var held = value.IsHeld ? Copy(value, depth) : value;
        held.IsHeld = true;
        return held;
    }

    private MatlabValue Copy(MatlabValue value, int depth)
    {
        Spend(ObjectCost);
        switch (value)
        {
            case MatlabMatrix matrix:
                var copy = NewMatrix(matrix.Rows, matrix.Columns);
                matrix.Values.CopyTo(copy.Data);
                (copy.IsLogical, copy.RowLines, copy.Line) = (matrix.IsLogical, matrix.RowLines, matrix.Line);
                return copy;
            case MatlabCells cells:
                return new MatlabCells(cells.Rows, cells.Columns, Array.ConvertAll(cells.Items, item => Hold(item, depth + 1))) { Line = value.Line };
            case MatlabStruct source:
                Spend(StructCost);
                var fields = new MatlabStruct { Line = value.Line };
                foreach (string name in source.Names)
                {
                    Spend(name.Length);
                    fields.Set(name, Hold(source.Find(name)!, depth + 1));
                }

                return fields;
            case MatlabText text:
                Spend(text.Text.Length);
                return new MatlabText(text.Text) { Line = value.Line };
            default:
                return value;
        }
    }
}
