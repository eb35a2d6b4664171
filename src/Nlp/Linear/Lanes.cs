using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TwoLevelAdmm.Nlp;

/// <summary>Arrays padded to whole vectors, so that a vector loop needs no tail.</summary>
internal static class Lanes
{
    /// <summary>The doubles in the widest vector that the runtime uses.</summary>
    private const int Widest = 8;

    public static int Padded(int length) => (length + Widest - 1) / Widest * Widest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(double[] padded) => MemoryMarshal.Cast<double, Vector<double>>(padded.AsSpan());

    public static double Max(Vector<double> vector)
    {
        double largest = vector[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, vector[lane]);
        }

        return largest;
    }

    /// <summary>The largest magnitude, or NaN if an entry is not finite.</summary>
    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        Vector<double> largest = default, poison = default;
        foreach (var vector in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            largest = Vector.MaxNative(largest, Vector.Abs(vector));
            poison += vector * 0;
        }

        double result = Max(largest) + Vector.Sum(poison);
        foreach (double value in values[(values.Length - (values.Length % Vector<double>.Count))..])
        {
            result = Math.Max(result, Math.Abs(value)) + (value * 0);
        }

        return result;
    }
}
