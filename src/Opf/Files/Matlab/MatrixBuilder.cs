namespace TwoLevelAdmm.Opf;

/// <summary>Collects what stands between square brackets. Plain numbers go straight into the matrix's storage.</summary>
internal sealed class MatrixBuilder(Scanner scanner, WorkBudget budget) : IBracketContent
{
    /// <summary>The room that the first row starts with; few tables are wider.</summary>
    private const int FirstCapacity = 32;

    /// <summary>The parts of the open row from its first one that is not a single row of numbers.</summary>
    private readonly List<MatlabValue> blocks = [];
    private readonly List<MatlabValue> textRows = [];
    private readonly List<int> lines = [];
    private double[] data = [];
    private int count;
    private int rowStart;
    private int columns;
    private bool allLogical = true;

    public bool TryAddNumbers()
    {
        if (blocks.Count > 0)
        {
            return false;
        }

        Reserve(1);
        int read = scanner.ReadNumbers(data.AsSpan(count));
        count += read;
        allLogical &= read == 0;
        return read > 0;
    }

    public void Add(MatlabValue value)
    {
        if (value is not MatlabText && value.AsMatrix().IsEmpty)
        {
            return;
        }

        allLogical &= value is MatlabMatrix { IsLogical: true };
        if (blocks.Count == 0 && value is MatlabMatrix { Rows: 1 } row)
        {
            Append(row.Values);
        }
        else
        {
            blocks.Add(value);
        }
    }

    public void EndRow(int line)
    {
        if (blocks.Count > 0)
        {
            AddBlocks(line);
        }
        else if (count > rowStart)
        {
            CloseRow(line);
            if (lines.Count == 1)
            {
                ReserveTable();
            }
        }
    }

    /// <summary>The matrix or joined text. Several rows of text become a column of cells, less their padding.</summary>
    public MatlabValue Finish() => textRows switch
    {
        [] => new MatlabMatrix(lines.Count, columns, data) { RowLines = lines.ToArray(), IsLogical = allLogical && count > 0 },
        _ when count > 0 => throw MixedContent(),
        [var text] => text,
        _ => new MatlabCells(textRows.Count, 1, [.. textRows.Select(row => budget.Hold(new MatlabText(((MatlabText)row).Text.TrimEnd(' '))))]),
    };

    private static ContentException MixedContent() => new($"square brackets cannot hold both text and numbers.");

    private void AddBlocks(int line)
    {
        if (blocks.Exists(block => block is MatlabText))
        {
            var parts = blocks.ConvertAll(block => count == 0 && block is MatlabText text ? text.Text : throw MixedContent());
            budget.Spend(parts.Sum(part => (long)part.Length) + WorkBudget.ObjectCost);
            textRows.Add(new MatlabText(string.Concat(parts)));
        }
        else
        {
            var parts = blocks.ConvertAll(block => block.AsMatrix());
            if (count > rowStart || parts.Exists(part => part.Rows != parts[0].Rows))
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

        blocks.Clear();
    }

    private void CloseRow(int line)
    {
        int width = count - rowStart;
        if (lines.Count > 0 && width != columns)
        {
            throw new ContentException(
                $"this row has {width} values, but the matrix's first row, on line {lines[0]}, has {columns}. Look for a missing or extra value, or a decimal comma.", line);
        }

        lines.Add(line);
        (columns, rowStart) = (width, count);
        WorkBudget.CheckShape(lines.Count, columns);
    }

    /// <summary>Sizes the storage for a row on every line up to the closing bracket, so that a table is allocated once.</summary>
    private void ReserveTable()
    {
        var body = scanner.Rest[..Math.Max(scanner.Rest.IndexOf((byte)']'), 0)];
        long numbers = Math.Min((body.Count((byte)'\n') + 1L) * columns, body.Length / 2);
        Reserve((int)numbers);
    }

    private void Append(ReadOnlySpan<double> values)
    {
        Reserve(values.Length);
        values.CopyTo(data.AsSpan(count));
        count += values.Length;
    }

    private void Reserve(int more)
    {
        if (more > data.Length - count)
        {
            long capacity = Math.Max((long)count + more, Math.Max(2L * data.Length, FirstCapacity));
            budget.Spend(capacity - data.Length);
            Array.Resize(ref data, (int)capacity);
        }
    }
}
