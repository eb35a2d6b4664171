using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>One CSV table, whose columns are named as in the result file.</summary>
/// <param name="FileName">Its file.</param>
/// <param name="Headings">The columns that it always has, which come first.</param>
/// <param name="Write">Writes the rest of the first row, and the other rows.</param>
internal sealed record Table(string FileName, string Headings, Action<CsvWriter, Network, OpfResult> Write)
{
    /// <summary>Whether a result has anything to say in it.</summary>
    public Func<OpfResult, bool> Applies { get; init; } = _ => true;

    public static string HeadingsOf(IEnumerable<ResultField> fields) => string.Join(',', fields.Where(column => column.Applies is null).Select(column => column.Name));
}
