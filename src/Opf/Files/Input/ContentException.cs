using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>A fault in a file's content, raised where the file's name is not known. It never leaves the readers.</summary>
internal sealed class ContentException(FormattableString cause, int line = 0) : Exception(cause.ToString(CultureInfo.InvariantCulture))
{
    /// <summary>The line at fault, or zero if it is unknown.</summary>
    public int Line { get; } = line;

    public static string Place(string file, int line) => line > 0 ? FormattableString.Invariant($"{file}, line {line}") : file;

    /// <summary>A piece of a file, made short and printable enough to quote in a message.</summary>
    public static string Excerpt(string text)
    {
        const int Longest = 40;
        string shown = string.Concat(text.Take(Longest).Select(c => char.IsControl(c) ? ' ' : c)).Trim();
        return text.Length > Longest ? shown + "..." : shown;
    }

    public InputException In(string file) => new($"{Place(file, Line)}: {Message}");
}
