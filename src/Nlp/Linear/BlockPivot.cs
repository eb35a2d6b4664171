using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Bunch–Parlett pivoting inside one symmetric 4×4 block D. Column operations M give MᵀDM = B, where B has only 1×1
/// and 2×2 pivots. M has bounded entries however ill-conditioned D is, which an explicit inverse of D would not.
/// </summary>
internal static unsafe class BlockPivot
{
    /// <summary>(1 + √17)/8, which minimises the bound on growth.</summary>
    private const double DiagonalPreference = 0.6403882032022076;

    /// <summary>Replaces D, given by its lower triangle, with B⁻¹, and writes M.</summary>
    /// <returns>The number of negative eigenvalues, or −1 if D is singular or not finite.</returns>
    [SkipLocalsInit]
    public static int Factor(double* block, double* transform)
    {
        double* a = stackalloc double[Block.Size + (2 * Block.Width)];
        double* first = a + Block.Size;
        double* second = first + Block.Width;
        Vector256.Load(block).Store(a);
        Vector256.Create(block[1], block[5], block[6], block[7]).Store(a + 4);
        Vector256.Create(block[2], block[6], block[10], block[11]).Store(a + 8);
        Vector256.Create(block[3], block[7], block[11], block[15]).Store(a + 12);
        for (int column = 0; column < Block.Width; column++)
        {
            Vector256<double>.Zero.Store(block + (4 * column));
            (Lane(column) & Vector256<double>.One).Store(transform + (4 * column));
        }

        int negative = 0;
        for (int left = Block.Width; left > 0;)
        {
            ulong diagonal = Math.Max(Math.Max(Key(a, 0), Key(a, 5)), Math.Max(Key(a, 10), Key(a, 15)));
            ulong off = Math.Max(Math.Max(Math.Max(Key(a, 1), Key(a, 2)), Math.Max(Key(a, 3), Key(a, 6))), Math.Max(Key(a, 7), Key(a, 11)));
            double d = a[diagonal & 15];
            double b = a[off & 15];
            if (Math.Abs(d) >= DiagonalPreference * Math.Abs(b))
            {
                int p = (int)(diagonal & 3);
                double inverse = 1 / d;
                if (!double.IsFinite(inverse + d))
                {
                    return -1;
                }

                block[5 * p] = inverse;
                negative += d < 0 ? 1 : 0;
                Vector256.AndNot(Vector256.Load(a + (4 * p)) * -inverse, Lane(p)).Store(first);
                AddColumn(a, p, first, Lane(p));
                AddColumn(transform, p, first, default);
                Vector256<double>.Zero.Store(a + (4 * p));
                left--;
            }
            else
            {
                // The off-diagonal entry dominates, so the determinant is negative: one eigenvalue of each sign.
                int p = (int)(off & 3);
                int q = (int)(off & 15) >> 2;
                double inverse = 1 / ((a[5 * p] * a[5 * q]) - (b * b));
                if (!double.IsFinite(inverse + b))
                {
                    return -1;
                }

                double pp = block[5 * p] = a[5 * q] * inverse;
                double qq = block[5 * q] = a[5 * p] * inverse;
                double pq = block[(4 * p) + q] = block[(4 * q) + p] = -b * inverse;
                negative++;
                left -= 2;
                if (left == 0)
                {
                    break;
                }

                var both = Lane(p) | Lane(q);
                var columnP = Vector256.AndNot(-Vector256.Load(a + (4 * p)), both);
                var columnQ = Vector256.AndNot(-Vector256.Load(a + (4 * q)), both);
                ((columnP * pp) + (columnQ * pq)).Store(first);
                ((columnP * pq) + (columnQ * qq)).Store(second);
                AddColumn(a, p, first, both);
                AddColumn(a, q, second, both);
                AddColumn(transform, p, first, default);
                AddColumn(transform, q, second, default);
                Vector256<double>.Zero.Store(a + (4 * p));
                Vector256<double>.Zero.Store(a + (4 * q));
            }
        }

        return negative;
    }

    /// <summary>An entry's magnitude with its position in the last four bits, so that a maximum of keys finds both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(double* a, uint position) => (((ulong*)a)[position] & 0x7FFF_FFFF_FFFF_FFF0) | position;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Lane(int index) => Vector256.Equals(Vector256.Create(0L, 1, 2, 3), Vector256.Create((long)index)).AsDouble();

    /// <summary>Adds a multiple of one column to every column, and zeroes the masked rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(double* matrix, int source, double* multiples, Vector256<double> zeroed)
    {
        var column = Vector256.Load(matrix + (4 * source));
        Vector256.AndNot(Vector256.MultiplyAddEstimate(column, Vector256.Create(multiples[0]), Vector256.Load(matrix)), zeroed).Store(matrix);
        Vector256.AndNot(Vector256.MultiplyAddEstimate(column, Vector256.Create(multiples[1]), Vector256.Load(matrix + 4)), zeroed).Store(matrix + 4);
        Vector256.AndNot(Vector256.MultiplyAddEstimate(column, Vector256.Create(multiples[2]), Vector256.Load(matrix + 8)), zeroed).Store(matrix + 8);
        Vector256.AndNot(Vector256.MultiplyAddEstimate(column, Vector256.Create(multiples[3]), Vector256.Load(matrix + 12)), zeroed).Store(matrix + 12);
    }
}
