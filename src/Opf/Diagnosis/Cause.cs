using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>One reason for infeasibility. Severities only order the causes of one list.</summary>
internal readonly record struct Cause(double Severity, string Sentence)
{
    /// <summary>The decimals that show three digits of a value, and two of its difference from a limit.</summary>
    public static int Decimals(double value, double difference) => Math.Max(DecimalsFor(value, 3), DecimalsFor(difference, 2));

    /// <summary>A number with one decimal at least, and no other trailing zeros. Adding zero clears the sign of −0.</summary>
    public static string Figure(double value, int decimals) => (Math.Round(value, decimals) + 0.0).ToString("0.0" + new string('#', decimals - 1), CultureInfo.InvariantCulture);

    private static int DecimalsFor(double value, int digits) => value == 0 ? 1 : (int)Math.Clamp(digits - 1 - Math.Floor(Math.Log10(Math.Abs(value))), 1, 9);
}
