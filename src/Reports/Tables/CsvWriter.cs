namespace TwoLevelAdmm.Reports;

/// <summary>Writes rows of comma-separated cells.</summary>
internal sealed class CsvWriter(TextWriter output)
{
    private bool _rowHasCells;

    /// <summary>A word of our own, which needs no quotes.</summary>
    public CsvWriter Word(string word)
    {
        Cell().Write(word);
        return this;
    }

    /// <summary>A number that is not finite is an empty cell.</summary>
    public CsvWriter Numbers(params ReadOnlySpan<double> numbers)
    {
        Span<char> digits = stackalloc char[32];
        foreach (double number in numbers)
        {
            Cell().Write(double.IsFinite(number) && number.TryFormat(digits, out int length, provider: output.FormatProvider) ? digits[..length] : []);
        }

        return this;
    }

    public CsvWriter Flag(bool? flag) => Word(flag switch { true => "true", false => "false", null => "" });

    /// <summary>Quoted text. A spreadsheet would run what starts like a formula, so that gets an apostrophe in front.</summary>
    public CsvWriter Text(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return Word("");
        }

        bool looksLikeFormula = text[0] is '\t' or '\r' || text.TrimStart() is ['=' or '+' or '-' or '@', ..];
        return Word($"\"{(looksLikeFormula ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
    }

    public void EndRow()
    {
        output.WriteLine();
        _rowHasCells = false;
    }

    private TextWriter Cell()
    {
        output.Write(_rowHasCells ? "," : "");
        _rowHasCells = true;
        return output;
    }
}
