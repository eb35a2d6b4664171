namespace TwoLevelAdmm.Opf;

/// <summary>Receives the elements of a matrix or cell array, row by row.</summary>
internal interface IBracketContent
{
    /// <summary>Takes a run of plain numbers from the scanner, if it can.</summary>
    bool TryAddNumbers();

    void Add(MatlabValue value);

    /// <summary>Ends the row that began on a line. An empty row counts for nothing.</summary>
    void EndRow(int line);

    MatlabValue Finish();
}
