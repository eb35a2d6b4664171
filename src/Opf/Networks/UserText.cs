namespace TwoLevelAdmm.Opf;

/// <summary>Text from users' files, as messages and reports show it.</summary>
internal static class UserText
{
    public const int LongestName = 60;

    /// <summary>A name, cut to a length that suits a line.</summary>
    public static string Name(string? name, int longest = LongestName) => name?.Trim() switch
    {
        { } text when text.Length > longest => text[..(char.IsHighSurrogate(text[longest - 1]) ? longest - 1 : longest)] + "…",
        var text => text ?? "",
    };
}
