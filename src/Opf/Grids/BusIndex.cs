namespace TwoLevelAdmm.Opf;

/// <summary>Where a bus lies in every model of a grid: its two voltage variables and its two balance rows come first, in the buses' order.</summary>
internal static class BusIndex
{
    /// <summary>The variable θ; in rectangular coordinates, e.</summary>
    public static int Angle(int bus) => 2 * bus;

    /// <summary>The variable v; in rectangular coordinates, f.</summary>
    public static int Magnitude(int bus) => (2 * bus) + 1;

    public static int ActiveRow(int bus) => 2 * bus;

    public static int ReactiveRow(int bus) => (2 * bus) + 1;

    /// <summary>The bus that a balance row belongs to.</summary>
    public static int BusOfRow(int row) => row / 2;

    /// <summary>How many voltage variables, or balance rows, a number of buses have.</summary>
    public static int CountFor(int buses) => 2 * buses;
}
