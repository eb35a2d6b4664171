using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>Numbers as people read them. Files keep full precision instead.</summary>
internal static class Figures
{
    /// <summary>A cost or a power, to two decimals, or to five digits where that shows more.</summary>
    public static string Amount(double value) => Math.Abs(value) is >= 100 and < 1e15 ? $"{value:F2}" : Digits(value, $"{value:g5}");

    /// <summary>A residual or a multiplier, to three digits.</summary>
    public static string Small(double value) => Math.Abs(value) is >= 100 and < 1e6 ? $"{value:F0}" : Digits(value, $"{value:g3}");

    public static string Count(int count, string one, string? many = null) => $"{count} {(count == 1 ? one : many ?? one + "s")}";

    public static string ObjectiveName(OpfObjective minimized) => minimized == OpfObjective.Losses ? "Losses" : "Cost";

    public static string ObjectiveUnit(OpfObjective minimized) => minimized == OpfObjective.Losses ? "MW" : "$/h";

    public static string Objective(double value, OpfObjective minimized) => $"{Amount(value)} {ObjectiveUnit(minimized)}";

    private static string Digits(double value, string digits) => value == 0 ? "0" : digits;
}
