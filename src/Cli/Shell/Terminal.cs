namespace TwoLevelAdmm.Cli;

/// <summary>The two output streams: answers go to one, and progress, warnings and errors to the other.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal on which a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    private const int LabelWidth = 12;

    /// <summary>Writes a line to standard output.</summary>
    public void Print(string line) => Output.WriteLine(Plain(line));

    /// <summary>Writes a row of a two-column table to standard output.</summary>
    public void Print(string label, string value) => Print(label.PadRight(LabelWidth) + value);

    /// <summary>Writes a line to standard error.</summary>
    public void Note(string line) => Error.WriteLine(Plain(line));

    public void Fail(string message) => Note("error: " + message);

    // Names come from users' files, and must not be able to start a line or steer the terminal.
    private static string Plain(string line) => new(Array.ConvertAll(line.ToCharArray(), letter => char.IsControl(letter) ? ' ' : letter));
}
