using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Reads outages from a MATPOWER change table. Rows of one label are one contingency.</summary>
internal static class ChangeTable
{
    private const int Label = 0, Table = 2, Row = 3, Column = 4, Change = 5, Value = 6, Columns = 7;
    private const int GenTable = 2, BranchTable = 3;
    private const int Replace = 1, Scale = 2;

    /// <summary>Whether a file's first line of code is MATLAB.</summary>
    public static bool Starts(string line) =>
        line.StartsWith("define_constants", StringComparison.Ordinal) || line.StartsWith("[CT_", StringComparison.Ordinal)
        || (line.Split('=') is [var left, var right, ..] && (left.StartsWith("function", StringComparison.Ordinal) || right.TrimStart().StartsWith('[')));

    public static void Read(MatlabStruct variables, List<string> outputs, OutageList list)
    {
        var found = outputs is [string output] ? variables.Find(output)
            : variables.Find("chgtab") ?? variables.Find("contab")
            ?? (variables.Names.Select(variables.Find).Where(value => value is MatlabMatrix { Columns: Columns }).ToArray() is [var only] ? only : null);
        if (found is not MatlabMatrix table || !(table.IsEmpty || table.Columns == Columns))
        {
            throw new ContentException($"expected a MATPOWER change table, a matrix of {Columns} columns, but found {found?.Kind ?? "none"}.", found?.Line ?? 0);
        }

        for (int k = 0; k < table.Rows && !table.IsEmpty; k++)
        {
            var row = table.Row(k);
            int line = table.LineOf(k);
            bool isBranch = row[Table] == BranchTable && row[Column] == BranchColumn.Status + 1;
            bool isUnit = row[Table] == GenTable && row[Column] == GenColumn.Status + 1;
            if (!(isBranch || isUnit) || !((row[Change] == Replace && row[Value] <= 0) || (row[Change] == Scale && row[Value] == 0)))
            {
                throw new ContentException($"change {k + 1} is not an outage. A contingency may only set the BR_STATUS of a branch or the GEN_STATUS of a unit to 0.", line);
            }

            (isBranch ? list.AddBranch : (Action<string, double, int>)list.AddUnit)(row[Label].ToString(CultureInfo.InvariantCulture), row[Row], line);
        }
    }
}
