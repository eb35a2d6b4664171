namespace TwoLevelAdmm.Opf;

/// <summary>The fields of a case that the model does not have. Those that change the optimum are refused, and those that may get a warning.</summary>
internal static class UnsupportedFields
{
    /// <summary>What MATPOWER adds to a case that it has solved. It would contradict a new result.</summary>
    public static readonly string[] EarlierResults = ["et", "iterations", "order", "om", "x", "mu", "var", "lin", "nle", "nli", "qdc", "nlc", "cost", "raw"];

    /// <summary>The fields that are read, and those that only label things.</summary>
    private static readonly string[] Harmless = ["baseMVA", "bus", "gen", "branch", "gencost", "branch_g", "areas", "gentype", "genfuel"];

    /// <summary>What MATPOWER, too, ignores until it is switched on.</summary>
    private static readonly string[] Extensions = ["if", "softlims", "reserves"];

    /// <summary>One warning for all that is ignored and may have been meant to count, if there is any.</summary>
    public static IEnumerable<string> Warnings(CaseTables tables)
    {
        const int Listed = 12;
        List<string> ignored = [];
        foreach (string name in tables.Fields.Names)
        {
            if (IsIgnored(name, tables))
            {
                ignored.Add($"'{ContentException.Excerpt(name)}'");
            }
        }

        return ignored is [] ? [] : [$"The solver ignores these fields of the case: {string.Join(", ", ignored.Take(Listed))}{(ignored.Count > Listed ? " and more" : "")}."];
    }

    public static ContentException? Refusal(string field, int line) => MeaningOf(field) is { } meaning
        ? new($"the field '{field}' holds {meaning}, which the solver does not model. Ignoring it would change the answer; remove it to solve the case without it.", line)
        : null;

    private static bool IsIgnored(string name, CaseTables tables)
    {
        var value = tables.Fields.Find(name)!;
        if (value.IsEmpty || Harmless.Contains(name) || name.EndsWith("_name", StringComparison.Ordinal) || MeaningOf(name) is not null
            || Array.Exists(DeviceTable.All, kind => kind.Fields.Contains(name)) || (EarlierResults.Contains(name) && tables.Fields.Find("success") is not null))
        {
            return false;
        }

        // A lone number is a table only by its name.
        int rows = value switch
        {
            MatlabMatrix { IsScalar: true } => name.Split('_')[0] is "bus" or "gen" or "branch" ? 1 : -1,
            MatlabMatrix matrix => matrix.Rows == 1 && tables.Gen.Rows != 1 && tables.Branch.Rows != 1 ? matrix.Columns : matrix.Rows,
            MatlabCells cells => cells.Rows,
            _ => -1,
        };
        return Extensions.Contains(name) || rows == tables.Bus.Rows || rows == tables.Gen.Rows || rows == tables.Branch.Rows;
    }

    private static string? MeaningOf(string field) => field switch
    {
        "A" or "user_constraints" => "user constraints",
        "N" or "Cw" => "user costs",
        "userfcn" => "callbacks that extend the problem",
        "branch_r_asym" or "branch_x_asym" or "branch_g_asym" or "branch_b_asym" => "branches that differ by direction",
        "svc" or "tcsc" or "ssc" => "FACTS devices",
        "switch" => "switches",
        "bus3p" or "gen3p" or "load3p" or "line3p" or "xfmr3p" or "shunt3p" or "buslink" => "three-phase data",
        "busdc" or "convdc" or "branchdc" or "dcbus" or "dcconv" or "dcbranch" or "bus_dc" or "branch_dc" or "source_dc" or "vsc" => "a meshed DC grid",
        _ => null,
    };
}
