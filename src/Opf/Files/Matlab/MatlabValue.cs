namespace TwoLevelAdmm.Opf;

/// <summary>A value of the case language or of a MAT-file.</summary>
internal abstract class MatlabValue
{
    /// <summary>The line of the statement that assigned it, or zero.</summary>
    public int Line { get; set; }

    /// <summary>Whether a variable, field or cell holds it. Slices are assigned in place, so a second holder needs a copy.</summary>
    public bool IsHeld { get; set; }

    public abstract bool IsEmpty { get; }

    /// <summary>What it is, for messages.</summary>
    public abstract string Kind { get; }

    public MatlabMatrix AsMatrix() => this as MatlabMatrix ?? throw new ContentException($"expected numbers, but found {Kind}.");
}

/// <summary>A real matrix, stored by rows. <see cref="Data"/> may have room for more of them.</summary>
internal sealed class MatlabMatrix(int rows, int columns, double[] data) : MatlabValue
{
    public int Rows { get; set; } = rows;

    public int Columns { get; set; } = columns;

    public double[] Data { get; set; } = data;

    /// <summary>Whether it came from a comparison, and so selects by mask when it is an index.</summary>
    public bool IsLogical { get; set; }

    /// <summary>The line on which each row was written, as far as that is known.</summary>
    public int[] RowLines { get; set; } = [];

    public int Count => Rows * Columns;

    public bool IsScalar => Count == 1;

    public Span<double> Values => Data.AsSpan(0, Count);

    public override bool IsEmpty => Count == 0;

    public override string Kind => FormattableString.Invariant($"a {Rows}-by-{Columns} matrix");

    public ref double this[int row, int column] => ref Data[(row * Columns) + column];

    public static MatlabMatrix Scalar(double value) => new(1, 1, [value]);

    public static MatlabMatrix Logical(bool value) => new(1, 1, [value ? 1 : 0]) { IsLogical = true };

    public Span<double> Row(int row) => Data.AsSpan(row * Columns, Columns);

    /// <summary>An element by MATLAB's single index, which runs down the columns, counted from zero.</summary>
    public ref double Linear(int index) => ref this[index % Rows, index / Rows];

    public int LineOf(int row) => row < RowLines.Length && RowLines[row] > 0 ? RowLines[row] : Line;

    public double AsScalar() => IsScalar ? Data[0] : throw new ContentException($"expected one number, but found {Kind}.");
}

internal sealed class MatlabText(string text) : MatlabValue
{
    public string Text { get; } = text;

    public override bool IsEmpty => Text.Length == 0;

    public override string Kind => "text";
}

/// <summary>A cell array, stored by rows.</summary>
internal sealed class MatlabCells(int rows, int columns, MatlabValue[] items) : MatlabValue
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public MatlabValue[] Items { get; } = items;

    public override bool IsEmpty => Items.Length == 0;

    public override string Kind => "a cell array";
}

/// <summary>A single struct, whose fields keep the order of their first assignment.</summary>
internal sealed class MatlabStruct : MatlabValue
{
    private readonly Dictionary<string, MatlabValue> _fields = [];
    private readonly List<string> _names = [];

    public IReadOnlyList<string> Names => _names;

    public override bool IsEmpty => _names.Count == 0;

    public override string Kind => "a struct";

    public MatlabValue? Find(string name) => _fields.GetValueOrDefault(name);

    public void Set(string name, MatlabValue value)
    {
        if (!_fields.ContainsKey(name))
        {
            _names.Add(name);
        }

        _fields[name] = value;
    }
}

/// <summary>Something in a MAT-file that no case table can be, such as an object or a complex matrix.</summary>
internal sealed class MatlabOpaque(string kind) : MatlabValue
{
    public override bool IsEmpty => false;

    public override string Kind => kind;
}
