using CSparse.Double;
using CSparse.Double.Factorization;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// CSparse's scalar LDLᵀ in the blocks' order. It neither pivots nor shows D, so it reports no inertia, and it cannot
/// stop short of kept blocks.
/// </summary>
internal sealed class CSparseLdl : BlockSolver
{
    /// <summary>Stands in for a zero on the diagonal, which no pivoting can avoid here. Refinement removes its effect.</summary>
    private const double ZeroPivot = -1e-9;

    private readonly SparseMatrix _upper;
    private readonly int[] _sources;
    private readonly int[] _order;
    private readonly double[] _rightSide;
    private readonly double[] _solution;
    private SparseLDL? _factors;

    public CSparseLdl(BlockPattern pattern)
        : base(pattern)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pattern.InteriorCount, pattern.Count);
        int size = pattern.Count * Block.Width;
        int[] start = new int[size + 1];
        List<int> rows = [], sources = [];
        for (int column = 0; column < size; column++)
        {
            int j = column / Block.Width;
            for (int e = pattern.LeftStart[j]; e <= pattern.LeftStart[j + 1]; e++)
            {
                int first = Block.Width * (e < pattern.LeftStart[j + 1] ? pattern.LeftColumns[e] : j);
                for (int row = first; row < first + Block.Width && row <= column; row++)
                {
                    rows.Add(row);
                    sources.Add(pattern.Offset(column, row));
                }
            }

            start[column + 1] = rows.Count;
        }

        _upper = new SparseMatrix(size, size, new double[rows.Count], [.. rows], start);
        _sources = [.. sources];
        _order = [.. Enumerable.Range(0, size)];
        _rightSide = new double[size];
        _solution = new double[size];
    }

    public override Inertia Factor()
    {
        var values = Values;
        for (int e = 0; e < _sources.Length; e++)
        {
            _upper.Values[e] = values[_sources[e]];
        }

        for (int column = 0; column < _order.Length; column++)
        {
            ref double diagonal = ref _upper.Values[_upper.ColumnPointers[column + 1] - 1];
            diagonal = diagonal <= 0 ? Math.Min(diagonal, ZeroPivot) : diagonal;
        }

        try
        {
            _factors = _order.Length > 0 ? SparseLDL.Create(_upper, _order) : null;
            return new(false, null);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // CSparse reports a zero pivot with a bare Exception.
            return new(true, null);
        }
    }

    public override void Forward(Span<double> vector) => vector.CopyTo(_rightSide);

    public override void Backward(Span<double> vector)
    {
        _factors?.Solve(_rightSide, _solution);
        _solution.CopyTo(vector);
    }
}
