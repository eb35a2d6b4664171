using BenchmarkDotNet.Attributes;

namespace TwoLevelAdmm.Bench;

/// <summary>One round's updates of x̄, z and y, as the solver does them and as plain loops.</summary>
public class ConsensusKernels
{
    private Consensus _state = null!;
    private double[] _terms = [], _weights = [], _box = [], _disagreement = [], _residual = [];

    /// <summary>A small region's coupling rows, and a very large one's.</summary>
    [Params(64, 4096)]
    public int Rows { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        double[] vectorised = After(Vectorised), scalar = After(Scalar);
        if (vectorised.Zip(scalar).Any(pair => !(Math.Abs(pair.First - pair.Second) <= 1e-9 * (1 + Math.Abs(pair.First)))))
        {
            throw new InvalidOperationException("The loops do not compute what the solver does.");
        }

        double[] After(Func<double> update)
        {
            Reset();
            return [update(), .. _state.Global, .. _state.Z, .. _state.Y];
        }
    }

    [Benchmark(Description = "Consensus updates, vectorised")]
    public double Vectorised()
    {
        _state.Terms(_terms);
        _state.Average(_terms, _weights, _box);
        _state.Disagreement(_disagreement);
        double moved = _state.UpdateSlack(_disagreement, _residual);
        _state.UpdateY(_disagreement, _residual);
        return moved;
    }

    [Benchmark(Description = "Consensus updates, scalar loops")]
    public double Scalar()
    {
        double[] g = _state.Local, global = _state.Global, z = _state.Z, y = _state.Y, lambda = _state.Lambda, beta = _state.Beta, rho = _state.Rho;
        for (int row = 0; row < g.Length; row++)
        {
            _terms[row] = y[row] + (rho[row] * (g[row] + z[row]));
        }

        // In a run the neighbours' terms arrive here, so the two loops cannot be one.
        double moved = 0;
        for (int row = 0; row < g.Length; row++)
        {
            global[row] = Math.Clamp(_terms[row] / _weights[row], -_box[row], _box[row]);
            double disagreement = _disagreement[row] = g[row] - global[row];
            double slack = -(lambda[row] + y[row] + (rho[row] * disagreement)) / (beta[row] + rho[row]);
            moved += (slack - z[row]) * (slack - z[row]);
            (z[row], _residual[row]) = (slack, disagreement + slack);
            y[row] += rho[row] * _residual[row];
        }

        return moved;
    }

    private void Reset()
    {
        _state = new(Rows);
        (_terms, _weights, _box, _disagreement, _residual) = (new double[Rows], new double[Rows], new double[Rows], new double[Rows], new double[Rows]);
        for (int row = 0; row < Rows; row++)
        {
            (_state.Local[row], _state.Lambda[row], _state.Beta[row], _state.Rho[row]) = (Math.Cos(row), Math.Sin(row), 1000, 2000);
            (_weights[row], _box[row]) = (2 * _state.Rho[row], 1.1);
        }
    }
}
