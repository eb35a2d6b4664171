namespace TwoLevelAdmm.Opf;

/// <summary>Collects what stands between braces.</summary>
internal sealed class CellsBuilder(WorkBudget budget) : IBracketContent
{
    private readonly List<MatlabValue> _items = [];
    private int _rows;
    private int _columns;

    public bool TryAddNumbers() => false;

    public void Add(MatlabValue value)
    {
        budget.Spend(WorkBudget.ObjectCost);
        _items.Add(budget.Hold(value));
    }

    public void EndRow(int line)
    {
        int width = _items.Count - (_rows * _columns);
        if (width == 0)
        {
            return;
        }

        _columns = _rows == 0 || width == _columns ? width : throw new ContentException($"this row has {width} cells, but the first row has {_columns}.", line);
        _rows++;
    }

    public MatlabValue Finish() => new MatlabCells(_rows, _columns, [.. _items]);
}
