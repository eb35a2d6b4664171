using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Gives each coupling row a weight on its β. A row that keeps disagreeing while x̄ stands still needs a higher price,
/// which a larger β finds sooner; a row whose x̄ keeps drifting is held back by its β. Weights are bounded both ways,
/// so every β still grows without end.
/// </summary>
internal sealed class RowBalance(int rows)
{
    /// <summary>The share of each outer step in the running means.</summary>
    private static readonly double Smoothing = Knobs.Get("SM", 0.2);

    /// <summary>The most that a weight's logarithm changes in one outer step.</summary>
    private static readonly double Up = Knobs.Get("UP", 0.1), Down = Knobs.Get("DOWN", 0.1);

    private static readonly double Lightest = Knobs.Get("WMIN", 0.1), Heaviest = Knobs.Get("WMAX", 1e4);

    /// <summary>Rows that move by less than this, in per unit, are settled, and their weights stay.</summary>
    private static readonly double Settled = Knobs.Get("SET", 1e-3), Bias = Knobs.Get("BIAS", 1.5);

    private readonly double[] _weights = [.. Enumerable.Repeat(1.0, rows)];
    private readonly double[] _disagreement = new double[rows];
    private readonly double[] _drift = new double[rows];

    public double[][] State => [_weights, _disagreement, _drift];

    /// <summary>Takes in a round's g − x̄ and its move of x̄.</summary>
    public void Observe(ReadOnlySpan<double> disagreement, ReadOnlySpan<double> move)
    {
        for (int row = 0; row < rows; row++)
        {
            _disagreement[row] += Smoothing * (disagreement[row] - _disagreement[row]);
            _drift[row] += Smoothing * (move[row] - _drift[row]);
        }
    }

    public void Apply(Span<double> beta)
    {
        for (int row = 0; row < rows; row++)
        {
            double apart = Math.Abs(_disagreement[row]), drifting = Bias * Math.Abs(_drift[row]);
            double lean = (apart - drifting) / (apart + drifting + Settled);
            double weight = Math.Clamp(_weights[row] * Math.Exp(lean * (lean > 0 ? Up : Down)), Lightest, Heaviest);
            beta[row] *= weight / _weights[row];
            _weights[row] = weight;
        }
    }
}
