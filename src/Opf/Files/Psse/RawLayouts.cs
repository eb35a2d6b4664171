namespace TwoLevelAdmm.Opf;

/// <summary>The sections of each revision of RAW, and the fields of their records as far as they are used.</summary>
internal static class RawLayouts
{
    public const int Oldest = 29, Newest = 35;

    /// <summary>The sections after the system-wide data, in order. One that <see cref="PsseCase"/> has no table for goes by its title.</summary>
    public static string[] Sections(int revision) =>
    [
        "bus", "load", .. If(revision >= 31, "fixshunt"), "generator", "acline", .. If(revision >= 34, "sysswd"), "transformer", "area", "twotermdc", "vscdc",
        .. If(revision < 31, "swshunt"), "impcor", "ntermdc", "multi-section line", "zone", "transfer", "owner", "facts",
        .. If(revision >= 31, "swshunt"), .. If(revision >= 32, "gne"), .. If(revision >= 33, "indmach"), .. If(revision >= 34, "sub"),
    ];

    /// <summary>The field names on each line of a record.</summary>
    public static string[] Lines(string table, int revision)
    {
        string Since(int first, string names) => revision >= first ? names : "";
        string Ratings(string prefix) => string.Join(' ', Enumerable.Range(1, revision >= 34 ? 12 : 3).Select(set => FormattableString.Invariant($"{prefix}rate{set}")));
        string Winding(char k) => $"windv{k} nomv{k} ang{k} {Ratings($"wdg{k}")} cod{k} - {Since(35, "-")} - - - - - tab{k}";
        string Converter(char end) => $"ip{end} nb{end} anmx{end} anmn{end} rc{end} xc{end} ebas{end} tr{end} tap{end}";
        string Terminal(char k) => $"ibus{k} type{k} mode{k} dcset{k} acset{k} aloss{k} bloss{k} minloss{k} - - - maxq{k} minq{k}";
        return table switch
        {
            "bus" => [revision < 31 ? "ibus name baskv ide gl bl area zone vm va" : $"ibus name baskv ide area zone - vm va {Since(33, "nvhi nvlo evhi evlo")}"],
            "load" => [$"ibus loadid stat - - pl ql ip iq yp yq {Since(34, "- - - dgenp dgenq dgenm")}"],
            "fixshunt" => ["ibus shntid stat gl bl"],
            "generator" => [$"ibus machid pg qg qt qb vs ireg {Since(35, "-")} mbase - - - - - stat - pt pb {Since(35, "-")} - - - - - - - - {Since(31, "wmod wpf")}"],
            "acline" => [$"ibus jbus ckt rpu xpu bpu {Since(34, "-")} {Ratings("")} gi bi gj bj stat"],
            "sysswd" => [$"ibus jbus ckt xpu {Ratings("")} stat"],
            "transformer" =>
            [
                $"ibus jbus kbus ckt cw cz cm mag1 mag2 - name stat {Since(34, "- - - - - - - - - zcod")}",
                "r1_2 x1_2 sbase1_2 r2_3 x2_3 sbase2_3 r3_1 x3_1 sbase3_1 vmstar anstar",
                Winding('1'), Winding('2'), Winding('3'),
            ],
            "area" => ["iarea - pdes"],
            "twotermdc" => ["name mdc rdc setvl vschd - rcomp", Converter('r'), Converter('i')],
            "vscdc" => ["name mdc rdc", Terminal('1'), Terminal('2')],
            "impcor" => ["itable tap refact imfact"],
            "ntermdc" => ["name nconv ndcbs ndcln mdc"],
            "ntermdcconv" => ["name ib"],
            "facts" => ["name ibus jbus mode"],
            "swshunt" => [revision < 32 ? "ibus modsw - - - - - binit" : revision < 35 ? "ibus modsw - stat - - - - - binit" : "ibus - modsw - stat - - - - - - binit"],
            "gne" => ["name nterm bus1 bus2", "nreal nintg nchar", "stat"],
            "indmach" => ["ibus imid stat"],
            "sub" => ["isub name"],
            _ => [""],
        };
    }

    private static string[] If(bool present, string table) => present ? [table] : [];
}
