namespace TwoLevelAdmm.Nlp;

/// <summary>The sparse loops of <see cref="KktSystem"/>, without bounds checks. The layout has checked every index.</summary>
internal static unsafe class KktKernels
{
    /// <summary>Adds each value at its offset, unless that is negative.</summary>
    public static void Scatter(ReadOnlySpan<double> source, int[] offsets, Span<double> values)
    {
        fixed (double* target = values, from = source)
        fixed (int* offset = offsets)
        {
            for (int e = 0; e < offsets.Length; e++)
            {
                if (offset[e] >= 0)
                {
                    target[offset[e]] += from[e];
                }
            }
        }
    }

    /// <summary>Writes the Jacobian entries of the rows at their offsets.</summary>
    public static void ScatterRows(Derivatives derivatives, int[] rows, int[] offsets, Span<double> values)
    {
        fixed (double* target = values, jacobian = derivatives.Jacobian)
        fixed (int* firstOffset = offsets, start = derivatives.RowStart)
        {
            int* offset = firstOffset;
            foreach (int row in rows)
            {
                for (double* a = jacobian + start[row], end = jacobian + start[row + 1]; a < end; a++, offset++)
                {
                    if (*offset >= 0)
                    {
                        target[*offset] = *a;
                    }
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
                double* first = jacobian + start[row];
                for (double* a = first, end = jacobian + start[row + 1]; a < end; a++)
                {
                    double weighted = weight[row] * *a;
                    for (double* b = first; b <= a; b++, offset++)
                    {
                        if (*offset >= 0)
                        {
                            target[*offset] += weighted * *b;
                        }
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
                double multiple = weight[row] * factor[row];
                for (int e = start[row], end = start[row + 1]; e < end; e++)
                {
                    target[columns[e]] += multiple * jacobian[e];
                }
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
                double scale = scales[row];
                double multiple = multiplier[row];
                for (int e = start[row], end = start[row + 1]; e < end; e++)
                {
                    target[columns[e]] += multiple * (jacobian[e] *= scale);
                }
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

    /// <summary>
    /// Given dx, finds dy (from the slots, or from a condensed row's equation), adds both to the solution, and subtracts
    /// the uncondensed matrix times both from the residual.
    /// </summary>
    public static void Apply(Derivatives derivatives, int[] slots, ReadOnlySpan<double> slotValues, double[] inverse, double[] diagonal, double[] step, double[] solution, double[] residual)
    {
        int n = derivatives.VariableCount;
        fixed (double* jacobian = derivatives.Jacobian, hessian = derivatives.Hessian, dx = step, r = residual, total = solution, work = slotValues, d = diagonal, weight = inverse)
        fixed (int* start = derivatives.RowStart, columns = derivatives.Columns)
        fixed (MatrixEntry* entries = derivatives.HessianEntries)
        {
            for (int variable = 0; variable < n; variable++)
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

            for (int unknown = n; unknown < slots.Length; unknown++)
            {
                int first = start[unknown - n], end = start[unknown - n + 1];
                double excess = -r[unknown];
                for (int e = first; e < end; e++)
                {
                    excess += jacobian[e] * dx[columns[e]];
                }

                double dy = slots[unknown] >= 0 ? work[slots[unknown]] : excess * weight[unknown];
                total[unknown] += dy;
                r[unknown] = (d[unknown] * dy) - excess;
                for (int e = first; e < end; e++)
                {
                    r[columns[e]] -= jacobian[e] * dy;
                }
            }
        }
    }
}
