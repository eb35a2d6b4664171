namespace TwoLevelAdmm.Opf;

/// <summary>The fields of a case that change its optimum and that the model does not have.</summary>
internal static class UnsupportedFields
{
    public static ContentException? Refusal(string field, int line) => MeaningOf(field) is { } meaning
        ? new($"the field '{field}' holds {meaning}, which the solver does not model. Ignoring it would change the answer; remove it to solve the case without it.", line)
        : null;

    private static string? MeaningOf(string field) => field switch
    {
        "A" or "user_constraints" => "user constraints",
        "N" or "Cw" => "user costs",
        "userfcn" => "callbacks that extend the problem",
        "storage" => "storage units",
        "switch" => "switches",
        "bus3p" or "gen3p" or "load3p" or "line3p" or "xfmr3p" or "shunt3p" or "buslink" => "three-phase data",
        "busdc" or "convdc" or "branchdc" or "dcbus" or "dcconv" or "dcbranch" => "a meshed DC grid",
        _ => null,
    };
}
