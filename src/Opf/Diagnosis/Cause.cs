using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>One reason for infeasibility. Severities only order the causes of one list.</summary>
internal readonly record struct Cause(double Severity, string Sentence)
{
    /// <summary>Three significant digits, or one decimal if that is more.</summary>
    public static string Figure(double value) => Figure(value, value);

    /// <summary>As <see cref="Figure(double)"/>, with more digits if it takes more to show a difference of the given size.</summary>
    public static string Figure(double value, double difference)
    {
        int decimals = Math.Max(Decimals(value, 3), Decimals(difference, 2));
        return (Math.Round(value, decimals) + 0.0).ToString("0.0" + new string('#', decimals - 1), CultureInfo.InvariantCulture);
    }

    private static int Decimals(double value, int digits) => value == 0 ? 1 : (int)Math.Clamp(digits - 1 - Math.Floor(Math.Log10(Math.Abs(value))), 1, 9);
}
