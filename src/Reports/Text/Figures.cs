using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>Numbers as people read them. Files keep full precision instead.</summary>
internal static class Figures
{
    /// <summary>A cost or a power, to two decimals, or to five digits where that shows more.</summary>
    public static string Amount(double value) => Math.Abs(value) is >= 100 and < 1e15 ? $"{value:F2}" : Digits(value, $"{value:g5}");

    /// <summary>A residual or a multiplier, to three digits.</summary>
    public static string Small(double value) => Math.Abs(value) is >= 100 and < 1e6 ? $"{value:F0}" : Digits(value, $"{value:g3}");

    /// <summary>A power or an energy that may be nil but for the solver's tolerance.</summary>
    public static string Power(double value) => Amount(Math.Round(value, 4));

    /// <summary>As in " (1.25%)"; nothing for a share of nothing.</summary>
    public static string Share(double part, double whole) => whole == 0 ? "" : $" ({100 * part / Math.Abs(whole):0.00}%)";

    /// <inheritdoc cref="UserText.Name"/>
    public static string Name(string? name, int longest = UserText.LongestName) => UserText.Name(name, longest);

    public static string Count(int count, string one, string? many = null) => $"{count} {(count == 1 ? one : many ?? one + "s")}";

    public static string ObjectiveName(OpfObjective minimized) => minimized == OpfObjective.Losses ? "Losses" : "Cost";

    public static string ObjectiveUnit(OpfObjective minimized) => minimized == OpfObjective.Losses ? "MW" : "$/h";

    public static string Objective(double value, OpfObjective minimized) => $"{Amount(value)} {ObjectiveUnit(minimized)}";

    public static string PriceUnit(OpfObjective minimized) => minimized == OpfObjective.Losses ? "MW per MW" : "$/MWh";

    /// <summary>What a whole result's objective is called. With priced imbalance it is more than the cost.</summary>
    public static string TotalName(OpfResult result) => result.ImbalancePrice is null ? ObjectiveName(result.Minimized) : "Objective";

    /// <summary>The unit of a whole result's objective, which over periods is no longer per hour.</summary>
    public static string TotalUnit(OpfResult result) => result.Periods.Count == 0 ? ObjectiveUnit(result.Minimized) : result.Minimized == OpfObjective.Losses ? "MWh" : "$";

    public static string Total(double value, OpfResult result) => $"{Amount(value)} {TotalUnit(result)}";

    private static string Digits(double value, string digits) => value == 0 ? "0" : digits;
}
