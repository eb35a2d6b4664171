using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Nlp;

/// <summary>Arithmetic on 4×4 blocks stored by columns, so that a column is one vector.</summary>
internal static unsafe class Block
{
    /// <summary>The unknowns in a block.</summary>
    public const int Width = 4;

    /// <summary>The entries in a block.</summary>
    public const int Size = Width * Width;

    /// <summary>A·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Times(double* a, double* x)
    {
        var even = Vector256.MultiplyAddEstimate(Vector256.Load(a + 8), Vector256.Create(x[2]), Vector256.Load(a) * Vector256.Create(x[0]));
        var odd = Vector256.MultiplyAddEstimate(Vector256.Load(a + 12), Vector256.Create(x[3]), Vector256.Load(a + 4) * Vector256.Create(x[1]));
        return even + odd;
    }

    /// <summary>product = A·B. The product may overwrite A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(double* a, double* b, double* product)
    {
        var first = Times(a, b);
        var second = Times(a, b + 4);
        var third = Times(a, b + 8);
        var fourth = Times(a, b + 12);
        first.Store(product);
        second.Store(product + 4);
        third.Store(product + 8);
        fourth.Store(product + 12);
    }

    /// <summary>sum + a₀·x₀ + a₁·x₁ + a₂·x₂ + a₃·x₃, lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Accumulate(
        Vector256<double> sum,
        Vector256<double> a0,
        Vector256<double> a1,
        Vector256<double> a2,
        Vector256<double> a3,
        Vector256<double> x0,
        Vector256<double> x1,
        Vector256<double> x2,
        Vector256<double> x3)
    {
        sum = Vector256.MultiplyAddEstimate(a0, x0, sum);
        sum = Vector256.MultiplyAddEstimate(a1, x1, sum);
        sum = Vector256.MultiplyAddEstimate(a2, x2, sum);
        return Vector256.MultiplyAddEstimate(a3, x3, sum);
    }

    /// <summary>Writes the sum of each vector's lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SumLanes(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d, double* sums)
    {
        sums[0] = Vector128.Sum(a.GetLower() + a.GetUpper());
        sums[1] = Vector128.Sum(b.GetLower() + b.GetUpper());
        sums[2] = Vector128.Sum(c.GetLower() + c.GetUpper());
        sums[3] = Vector128.Sum(d.GetLower() + d.GetUpper());
    }
}
