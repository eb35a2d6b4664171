using System.Globalization;

namespace TwoLevelAdmm.Bench;

/// <summary>A Markdown table, printed row by row as its figures arrive.</summary>
internal sealed class Table
{
    /// <summary>Prints the headings. The first column is aligned left and the others right.</summary>
    public Table(params string[] headings)
    {
        Console.WriteLine();
        Row(headings);
        Console.WriteLine("|---|" + string.Concat(headings.Skip(1).Select(_ => "--:|")));
    }

    public static string Spell(OpfStatus status) => ResultFile.Spell(status);

    /// <summary>Three significant digits, or all of the whole part.</summary>
    public static string Figure(double value)
    {
        double size = Math.Abs(value);
        return !double.IsFinite(value) ? "–"
            : size is > 0 and < 1e-3 or >= 1e9 ? value.ToString("0.0e0", CultureInfo.InvariantCulture)
            : value.ToString($"N{(size == 0 ? 0 : Math.Max(0, 2 - (int)Math.Floor(Math.Log10(size))))}", CultureInfo.InvariantCulture);
    }

    public static string Times(double ratio) => double.IsFinite(ratio) ? Figure(ratio) + "×" : "–";

    /// <summary>Prints a line of prose between tables.</summary>
    public static void Note(string text) => Console.WriteLine(Environment.NewLine + text);

    public void Row(params object?[] cells) => Output.WriteLine($"| {string.Join(" | ", cells.Select(Cell))} |");

    private TextWriter Output { get; } = Console.Out;

    private static string Cell(object? cell) => cell switch
    {
        null or "" => "–",
        double number => Figure(number),
        int count => count.ToString("N0", CultureInfo.InvariantCulture),
        OpfStatus status => Spell(status),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!.Replace("|", "\\|", StringComparison.Ordinal),
    };
}
