namespace TwoLevelAdmm.Opf;

/// <summary>Collects what stands between square brackets. Plain numbers go straight into the matrix's storage.</summary>
internal sealed class MatrixBuilder(Scanner scanner, WorkBudget budget) : IBracketContent
{
    /// <summary>The room that the first row starts with; few tables are wider.</summary>
    private const int FirstCapacity = 32;

    /// <summary>The parts of the open row from its first one that is not a single row of numbers.</summary>
    private readonly List<MatlabValue> _blocks = [];
    private readonly List<MatlabValue> _textRows = [];
    private readonly List<int> _lines = [];
    private double[] _data = [];
    private int _count;
    private int _rowStart;
    private int _columns;
    private bool _allLogical = true;

    public bool TryAddNumbers()
    {
        if (_blocks.Count > 0)
        {
            return false;
        }

        Reserve(1);
        int read = scanner.ReadNumbers(_data.AsSpan(_count));
        _count += read;
        _allLogical &= read == 0;
        return read > 0;
    }

    public void Add(MatlabValue value)
    {
        if (value is not MatlabText && value.AsMatrix().IsEmpty)
        {
            return;
        }

        _allLogical &= value is MatlabMatrix { IsLogical: true };
        if (_blocks.Count == 0 && value is MatlabMatrix { Rows: 1 } row)
        {
            Append(row.Values);
        }
        else
        {
            _blocks.Add(value);
        }
    }

    public void EndRow(int line)
    {
        if (_blocks.Count > 0)
        {
            AddBlocks(line);
        }
        else if (_count > _rowStart)
        {
            CloseRow(line);
            if (_lines.Count == 1)
            {
                ReserveTable();
            }
        }
    }

    /// <summary>The matrix or joined text. Several rows of text become a column of cells, less their padding.</summary>
    public MatlabValue Finish() => _textRows switch
    {
        [] => new MatlabMatrix(_lines.Count, _columns, _data) { RowLines = _lines.ToArray(), IsLogical = _allLogical && _count > 0 },
        _ when _count > 0 => throw MixedContent(),
        [var text] => text,
        _ => new MatlabCells(_textRows.Count, 1, [.. _textRows.Select(row => budget.Hold(new MatlabText(((MatlabText)row).Text.TrimEnd(' '))))]),
    };

    private static ContentException MixedContent() => new($"square brackets cannot hold both text and numbers.");

    private void AddBlocks(int line)
    {
        if (_blocks.Exists(block => block is MatlabText))
        {
            var parts = _blocks.ConvertAll(block => _count == 0 && block is MatlabText text ? text.Text : throw MixedContent());
            budget.Spend(parts.Sum(part => (long)part.Length) + WorkBudget.ObjectCost);
            _textRows.Add(new MatlabText(string.Concat(parts)));
        }
        else
        {
            var parts = _blocks.ConvertAll(block => block.AsMatrix());
            if (_count > _rowStart || parts.Exists(part => part.Rows != parts[0].Rows))
            {
                throw new ContentException($"matrices that stand side by side must have the same number of rows.", line);
            }

            for (int row = 0; row < parts[0].Rows; row++)
            {
                foreach (var part in parts)
                {
                    Append(part.Row(row));
                }

                CloseRow(parts[0].LineOf(row) is > 0 and int known ? known : line);
            }
        }

        _blocks.Clear();
    }

    private void CloseRow(int line)
    {
        int width = _count - _rowStart;
        if (_lines.Count > 0 && width != _columns)
        {
            throw new ContentException(
                $"this row has {width} values, but the matrix's first row, on line {_lines[0]}, has {_columns}. Look for a missing or extra value, or a decimal comma.", line);
        }

        _lines.Add(line);
        (_columns, _rowStart) = (width, _count);
        WorkBudget.CheckShape(_lines.Count, _columns);
    }

    /// <summary>Sizes the storage for a row on every line up to the closing bracket, so that a table is allocated once.</summary>
    private void ReserveTable()
    {
        var body = scanner.Rest[..Math.Max(scanner.Rest.IndexOf((byte)']'), 0)];
        long numbers = Math.Min((body.Count((byte)'\n') + 1L) * _columns, body.Length / 2);
        Reserve((int)numbers);
    }

    private void Append(ReadOnlySpan<double> values)
    {
        Reserve(values.Length);
        values.CopyTo(_data.AsSpan(_count));
        _count += values.Length;
    }

    private void Reserve(int more)
    {
        if (more > _data.Length - _count)
        {
            long capacity = Math.Max((long)_count + more, Math.Max(2L * _data.Length, FirstCapacity));
            budget.Spend(capacity - _data.Length);
            Array.Resize(ref _data, (int)capacity);
        }
    }
}
