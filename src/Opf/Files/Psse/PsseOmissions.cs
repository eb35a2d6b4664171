namespace TwoLevelAdmm.Opf;

/// <summary>Finds what a PSS/E case has and the model lacks. What moves active power is refused, unless the user asks to leave it out; the rest gets a warning.</summary>
internal static class PsseOmissions
{
    public static void Survey(NetworkDraft draft, bool leaveOutUnsupported)
    {
        var records = draft.Records;
        var refused = leaveOutUnsupported ? null : new Tally();
        PsseRecord? firstRefused = null;
        foreach (var (record, kind, name, buses) in Unsupported(records))
        {
            if (!Array.Exists(buses, draft.IsLive))
            {
                draft.Notes.Add("Devices on buses that are missing or disconnected, left out", $"{name} in the {record.Section} data");
                continue;
            }

            (refused ?? draft.Notes).Add(refused is null ? kind + " left out" : kind, name);
            draft.Stored.UnknownPower.UnionWith(buses);
            firstRefused ??= record;
        }

        if (refused is not null && firstRefused is not null)
        {
            throw firstRefused.Fault($"the solver does not model some equipment in service. {string.Join(' ', refused.Warnings)} To solve the case without it, use --leave-out.");
        }

        foreach (var record in records["facts"].Where(record => record.IsOn("mode") && record.Bus("jbus", 0) == 0 && draft.IsLive(record.Bus("ibus"))))
        {
            draft.Notes.Add("Shunt FACTS devices left out, with their reactive power", $"{Quoted(record)} at bus {record.Bus("ibus")}");
            draft.Stored.UnknownReactivePower.Add(record.Bus("ibus"));
        }

        foreach (var record in records["area"].Where(record => record.Number("pdes") != 0))
        {
            draft.Notes.Add("Scheduled area interchanges left out", $"that of area {record.Code("iarea", null)}");
        }

        foreach (var record in records["sub"])
        {
            draft.Notes.Add("Substations whose nodes and switches are left out, so that each bus is whole", $"{Quoted(record)}");
        }
    }

    private static IEnumerable<(PsseRecord Record, string Kind, FormattableString Name, int[] Buses)> Unsupported(PsseCase records)
    {
        var converters = records["ntermdcconv"].ToLookup(record => record.Text("name"), record => record.Bus("ib"));
        foreach (var record in records["ntermdc"].Where(record => record.Code("mdc", 0) > 0).DistinctBy(record => record.Text("name")))
        {
            yield return (record, "Multi-terminal DC lines", $"{Quoted(record)}", [.. converters[record.Text("name")]]);
        }

        foreach (var record in records["facts"].Where(record => record.IsOn("mode") && record.Bus("jbus", 0) != 0))
        {
            yield return (record, "Series FACTS devices", $"{Quoted(record)} from bus {record.Bus("ibus")} to {record.Bus("jbus")}", [record.Bus("ibus"), record.Bus("jbus")]);
        }

        foreach (var record in records["gne"].Where(record => record.IsOn()))
        {
            yield return (record, "GNE devices", $"{Quoted(record)} at bus {record.Bus("bus1")}", [record.Bus("bus1"), record.Bus("bus2", 0)]);
        }

        foreach (var record in records["indmach"].Where(record => record.IsOn()))
        {
            yield return (record, "Induction machines", $"machine {ContentException.Excerpt(record.Id("imid"))} at bus {record.Bus("ibus")}", [record.Bus("ibus")]);
        }
    }

    private static string Quoted(PsseRecord record) => $"'{ContentException.Excerpt(record.Text("name"))}'";
}
