using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// The sparse loops of <see cref="KktSystem"/>, without bounds checks. The layout has checked every index. Most rows have
/// two or four entries, so the loops go by pairs.
/// </summary>
internal static unsafe class KktKernels
{
    /// <summary>Adds each value at its offset.</summary>
    public static void Scatter(ReadOnlySpan<double> source, int[] offsets, Span<double> values)
    {
        fixed (double* target = values, from = source)
        fixed (int* offset = offsets)
        {
            for (int e = 0; e < offsets.Length; e++)
            {
                target[offset[e]] += from[e];
            }
        }
    }

    /// <summary>Writes the Jacobian entries of each run of rows at their offsets.</summary>
    public static void ScatterRuns(double[] jacobian, (int First, int End)[] runs, int[] offsets, Span<double> values)
    {
        fixed (double* target = values, a = jacobian)
        fixed (int* firstOffset = offsets)
        {
            int* offset = firstOffset;
            foreach (var (first, end) in runs)
            {
                for (int e = first; e < end; e++)
                {
                    target[*offset++] = a[e];
                }
            }
        }
    }

    /// <summary>Adds weight·aaᵀ for each row a.</summary>
    public static void Condense(Derivatives derivatives, int[] rows, ReadOnlySpan<double> weights, int[] offsets, Span<double> values)
    {
        fixed (double* target = values, jacobian = derivatives.Jacobian, weight = weights)
        fixed (int* firstOffset = offsets, start = derivatives.RowStart)
        {
            int* offset = firstOffset;
            foreach (int row in rows)
            {
                double* a = jacobian + start[row];
                double w = weight[row];
                int length = start[row + 1] - start[row], done = 0;
                if (length >= 2)
                {
                    double a0 = a[0], a1 = a[1];
                    target[offset[0]] += w * a0 * a0;
                    target[offset[1]] += w * a1 * a0;
                    target[offset[2]] += w * a1 * a1;
                    done = 2;
                    if (length >= 4)
                    {
                        double a2 = a[2], a3 = a[3];
                        target[offset[3]] += w * a2 * a0;
                        target[offset[4]] += w * a2 * a1;
                        target[offset[5]] += w * a2 * a2;
                        target[offset[6]] += w * a3 * a0;
                        target[offset[7]] += w * a3 * a1;
                        target[offset[8]] += w * a3 * a2;
                        target[offset[9]] += w * a3 * a3;
                        done = 4;
                    }
                }

                for (offset += done * (done + 1) >> 1; done < length; done++)
                {
                    for (int j = 0; j <= done; j++)
                    {
                        target[*offset++] += w * a[done] * a[j];
                    }
                }
            }
        }
    }

    /// <summary>Adds weight·factor·a for each row a.</summary>
    public static void AddWeightedRows(Derivatives derivatives, int[] rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> factors, Span<double> sum)
    {
        fixed (double* target = sum, jacobian = derivatives.Jacobian, weight = weights, factor = factors)
        fixed (int* start = derivatives.RowStart, columns = derivatives.Columns)
        {
            foreach (int row in rows)
            {
                AddRow(jacobian + start[row], columns + start[row], start[row + 1] - start[row], weight[row] * factor[row], target);
            }
        }
    }

    /// <summary>Scales each row of the Jacobian in place, and adds Jᵀy.</summary>
    public static void ScaleAndAddRows(Derivatives derivatives, double[] scales, ReadOnlySpan<double> y, Span<double> sum)
    {
        fixed (double* target = sum, jacobian = derivatives.Jacobian, multiplier = y)
        fixed (int* start = derivatives.RowStart, columns = derivatives.Columns)
        {
            for (int row = 0; row < scales.Length; row++)
            {
                double* a = jacobian + start[row];
                double scale = scales[row];
                int length = start[row + 1] - start[row];
                if (scale != 1)
                {
                    for (int e = 0; e < length; e++)
                    {
                        a[e] *= scale;
                    }
                }

                AddRow(a, columns + start[row], length, multiplier[row], target);
            }
        }
    }

    /// <summary>Writes |H|·|x|.</summary>
    public static void AbsoluteProduct(Derivatives derivatives, ReadOnlySpan<double> x, Span<double> product)
    {
        product.Clear();
        for (int e = 0; e < derivatives.Hessian.Length; e++)
        {
            var (i, j) = derivatives.HessianEntries[e];
            product[i] += Math.Abs(derivatives.Hessian[e] * x[j]);
            product[j] += i == j ? 0 : Math.Abs(derivatives.Hessian[e] * x[i]);
        }
    }

    /// <summary>Adds dx to the solution, and subtracts (H + Σ)·dx from the residual.</summary>
    public static void ApplyHessian(Derivatives derivatives, double[] diagonal, double[] step, double[] solution, double[] residual)
    {
        fixed (double* hessian = derivatives.Hessian, dx = step, r = residual, total = solution, d = diagonal)
        fixed (MatrixEntry* entries = derivatives.HessianEntries)
        {
            for (int variable = 0; variable < step.Length; variable++)
            {
                total[variable] += dx[variable];
                r[variable] -= d[variable] * dx[variable];
            }

            for (int e = 0, end = derivatives.Hessian.Length; e < end; e++)
            {
                var (i, j) = entries[e];
                r[i] -= hessian[e] * dx[j];
                if (i != j)
                {
                    r[j] -= hessian[e] * dx[i];
                }
            }
        }
    }

    /// <summary>
    /// Given dx, finds dy (from the slots, or from a condensed row's equation), adds it to the solution, and subtracts
    /// the rest of the uncondensed matrix times both from the residual.
    /// </summary>
    public static void ApplyRows(Derivatives derivatives, int[] slots, ReadOnlySpan<double> slotValues, double[] inverse, double[] diagonal, double[] step, double[] solution, double[] residual)
    {
        fixed (double* jacobian = derivatives.Jacobian, dx = step, r = residual, total = solution, work = slotValues, d = diagonal, weight = inverse)
        fixed (int* firstStart = derivatives.RowStart, columns = derivatives.Columns)
        {
            int* start = firstStart;
            for (int unknown = step.Length; unknown < slots.Length; unknown++, start++)
            {
                double excess = DotRow(jacobian + start[0], columns + start[0], start[1] - start[0], dx) - r[unknown];
                double dy = slots[unknown] >= 0 ? work[slots[unknown]] : excess * weight[unknown];
                total[unknown] += dy;
                r[unknown] = (d[unknown] * dy) - excess;
                AddRow(jacobian + start[0], columns + start[0], start[1] - start[0], -dy, r);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(double* a, int* columns, int length, double multiple, double* target)
    {
        for (; length >= 2; length -= 2, a += 2, columns += 2)
        {
            target[columns[0]] += multiple * a[0];
            target[columns[1]] += multiple * a[1];
        }

        if (length > 0)
        {
            target[columns[0]] += multiple * a[0];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DotRow(double* a, int* columns, int length, double* x)
    {
        double sum = 0;
        for (; length >= 2; length -= 2, a += 2, columns += 2)
        {
            sum += (a[0] * x[columns[0]]) + (a[1] * x[columns[1]]);
        }

        return length > 0 ? sum + (a[0] * x[columns[0]]) : sum;
    }
}
