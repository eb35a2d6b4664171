namespace TwoLevelAdmm.Tests;

/// <summary>The folder of public benchmark cases, which is not part of the repository.</summary>
internal static class PublicCases
{
    private static readonly string? Root = Environment.GetEnvironmentVariable("TLADMM_CASES");

    public static string? SkipReason => string.IsNullOrEmpty(Root) ? "Set TLADMM_CASES to the folder of public cases." : null;

    public static string PathOf(params string[] parts) => Path.Combine([Root!, .. parts]);

    /// <summary>The file of a PGLib or MATPOWER case, by its name.</summary>
    public static string Case(string name) => PathOf(name.StartsWith("pglib_", StringComparison.Ordinal) ? "pglib" : "matpower", name + ".m.gz");
}

/// <summary>A test that needs the public cases, and skips visibly without them.</summary>
internal sealed class CaseFactAttribute : FactAttribute
{
    public CaseFactAttribute() => Skip = PublicCases.SkipReason;
}

/// <inheritdoc cref="CaseFactAttribute"/>
internal sealed class CaseTheoryAttribute : TheoryAttribute
{
    public CaseTheoryAttribute() => Skip = PublicCases.SkipReason;
}
