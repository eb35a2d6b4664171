using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// A left-looking LDLᵀ by 4×4 blocks, in place. The order between blocks is fixed; pivoting happens inside each
/// diagonal block. With Mₖ and Bₖ from <see cref="BlockPivot"/>, column k stores Bₖ⁻¹ on the diagonal and
/// Uᵢₖ = AᵢₖMₖ below it, and updates later columns by Aᵢⱼ −= Uᵢₖ Bₖ⁻¹ Uⱼₖᵀ.
/// </summary>
internal sealed unsafe class BlockLdl(BlockPattern pattern) : BlockSolver(pattern)
{
    private readonly AlignedBuffer _transforms = new(pattern.InteriorCount * Block.Size);

    /// <summary>For the column being formed, where the block of each row lies.</summary>
    private readonly int[] _offsetOfRow = new int[pattern.Count];

    public override Inertia Factor()
    {
        int negative = 0;
        fixed (double* values = Values, transforms = _transforms.Span)
        fixed (int* start = Pattern.ColumnStart, rows = Pattern.Rows, offsetOfRow = _offsetOfRow)
        fixed (int* leftStart = Pattern.LeftStart, leftBlocks = Pattern.LeftBlocks, leftColumns = Pattern.LeftColumns)
        {
            for (int j = 0; j < Pattern.Count; j++)
            {
                for (int p = start[j]; p < start[j + 1]; p++)
                {
                    offsetOfRow[rows[p]] = p * Block.Size;
                }

                for (int e = leftStart[j]; e < leftStart[j + 1]; e++)
                {
                    int k = leftColumns[e];
                    int p = leftBlocks[e];
                    Update(values, offsetOfRow, values + (start[k] * Block.Size), values + (p * Block.Size), rows + p, rows + start[k + 1]);
                }

                if (j < Pattern.InteriorCount)
                {
                    double* transform = transforms + (j * Block.Size);
                    int found = BlockPivot.Factor(values + (start[j] * Block.Size), transform);
                    if (found < 0)
                    {
                        return new(true, null);
                    }

                    negative += found;
                    for (double* below = values + ((start[j] + 1) * Block.Size); below < values + (start[j + 1] * Block.Size); below += Block.Size)
                    {
                        Block.Multiply(below, transform, below);
                    }
                }
            }
        }

        return new(false, negative);
    }

    [SkipLocalsInit]
    public override void Forward(Span<double> vector)
    {
        double* turned = stackalloc double[Block.Width];
        fixed (double* values = Values, transforms = _transforms.Span, x = vector)
        fixed (int* start = Pattern.ColumnStart, rows = Pattern.Rows)
        {
            for (int k = 0; k < Pattern.InteriorCount; k++)
            {
                double* m = transforms + (k * Block.Size);
                double* own = x + (k * Block.Width);
                var b = Vector256.Load(own);
                Block.SumLanes(Vector256.Load(m) * b, Vector256.Load(m + 4) * b, Vector256.Load(m + 8) * b, Vector256.Load(m + 12) * b, turned);
                Block.Times(values + (start[k] * Block.Size), turned).Store(own);
                for (int p = start[k] + 1, end = start[k + 1]; p < end; p++)
                {
                    double* target = x + (rows[p] * Block.Width);
                    (Vector256.Load(target) - Block.Times(values + (p * Block.Size), own)).Store(target);
                }
            }
        }
    }

    [SkipLocalsInit]
    public override void Backward(Span<double> vector)
    {
        double* sums = stackalloc double[Block.Width];
        fixed (double* values = Values, transforms = _transforms.Span, x = vector)
        fixed (int* start = Pattern.ColumnStart, rows = Pattern.Rows)
        {
            for (int k = Pattern.InteriorCount - 1; k >= 0; k--)
            {
                Vector256<double> s0 = default, s1 = default, s2 = default, s3 = default;
                for (int p = start[k + 1] - 1, diagonal = start[k]; p > diagonal; p--)
                {
                    double* u = values + (p * Block.Size);
                    var known = Vector256.Load(x + (rows[p] * Block.Width));
                    s0 = Vector256.MultiplyAddEstimate(Vector256.Load(u), known, s0);
                    s1 = Vector256.MultiplyAddEstimate(Vector256.Load(u + 4), known, s1);
                    s2 = Vector256.MultiplyAddEstimate(Vector256.Load(u + 8), known, s2);
                    s3 = Vector256.MultiplyAddEstimate(Vector256.Load(u + 12), known, s3);
                }

                double* own = x + (k * Block.Width);
                Block.SumLanes(s0, s1, s2, s3, sums);
                (Vector256.Load(own) - Block.Times(values + (start[k] * Block.Size), sums)).Store(sums);
                Block.Times(transforms + (k * Block.Size), sums).Store(own);
            }
        }
    }

    /// <summary>Applies column k to column j. <paramref name="u"/> is Uⱼₖ, followed by the blocks below it.</summary>
    [SkipLocalsInit]
    private static void Update(double* values, int* offsetOfRow, double* inverse, double* u, int* row, int* lastRow)
    {
        Square product;
        double* w = (double*)&product;
        (-Block.Times(u, inverse)).Store(w);
        (-Block.Times(u, inverse + 4)).Store(w + 4);
        (-Block.Times(u, inverse + 8)).Store(w + 8);
        (-Block.Times(u, inverse + 12)).Store(w + 12);
        Vector256<double> a0 = Vector256.Create(w[0]), a1 = Vector256.Create(w[4]), a2 = Vector256.Create(w[8]), a3 = Vector256.Create(w[12]);
        Vector256<double> b0 = Vector256.Create(w[1]), b1 = Vector256.Create(w[5]), b2 = Vector256.Create(w[9]), b3 = Vector256.Create(w[13]);
        Vector256<double> c0 = Vector256.Create(w[2]), c1 = Vector256.Create(w[6]), c2 = Vector256.Create(w[10]), c3 = Vector256.Create(w[14]);
        Vector256<double> d0 = Vector256.Create(w[3]), d1 = Vector256.Create(w[7]), d2 = Vector256.Create(w[11]), d3 = Vector256.Create(w[15]);
        for (; row < lastRow; row++, u += Block.Size)
        {
            double* target = values + offsetOfRow[*row];
            Vector256<double> u0 = Vector256.Load(u), u1 = Vector256.Load(u + 4), u2 = Vector256.Load(u + 8), u3 = Vector256.Load(u + 12);
            Block.Accumulate(Vector256.Load(target), u0, u1, u2, u3, a0, a1, a2, a3).Store(target);
            Block.Accumulate(Vector256.Load(target + 4), u0, u1, u2, u3, b0, b1, b2, b3).Store(target + 4);
            Block.Accumulate(Vector256.Load(target + 8), u0, u1, u2, u3, c0, c1, c2, c3).Store(target + 8);
            Block.Accumulate(Vector256.Load(target + 12), u0, u1, u2, u3, d0, d1, d2, d3).Store(target + 12);
        }
    }

    [InlineArray(Block.Size)]
    private struct Square
    {
        private double _entry;
    }
}
