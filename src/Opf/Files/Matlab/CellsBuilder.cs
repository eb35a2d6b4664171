namespace TwoLevelAdmm.Opf;

/// <summary>Collects what stands between braces.</summary>
internal sealed class CellsBuilder(WorkBudget budget) : IBracketContent
{
    private readonly List<MatlabValue> items = [];
    private int rows;
    private int columns;

    public bool TryAddNumbers() => false;

    public void Add(MatlabValue value)
    {
        budget.Spend(WorkBudget.ObjectCost);
        items.Add(budget.Hold(value));
    }

    public void EndRow(int line)
    {
        int width = items.Count - (rows * columns);
        if (width == 0)
        {
            return;
        }

        columns = rows == 0 || width == columns ? width : throw new ContentException($"this row has {width} cells, but the first row has {columns}.", line);
        rows++;
    }

    public MatlabValue Finish() => new MatlabCells(rows, columns, [.. items]);
}
