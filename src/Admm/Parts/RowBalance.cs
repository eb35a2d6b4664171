namespace TwoLevelAdmm.Admm;

/// <summary>
/// Gives each coupling row a weight on its β. A row that keeps disagreeing while x̄ stands still needs a higher price,
/// which a larger β finds sooner; a row whose x̄ keeps drifting is held back by its β. Weights are bounded both ways,
/// so every β still grows without end.
/// </summary>
internal sealed class RowBalance(int rows)
{
    /// <summary>The share of each outer step in the running means.</summary>
    private const double Smoothing = 0.2;

    /// <summary>The most that a weight's logarithm changes in one outer step.</summary>
    private const double Pace = 0.1;

    /// <summary>The range of the weights. Prices near a voltage collapse are thousands of times the usual level.</summary>
    private const double Lightest = 0.1, Heaviest = 1e4;

    /// <summary>Rows that move by less than this, in per unit, are settled, and their weights stay.</summary>
    private const double Settled = 1e-3;

    /// <summary>A weight is steady where the disagreement is this multiple of the drift.</summary>
    private const double Bias = 1.5;

    private readonly double[] _weights = [.. Enumerable.Repeat(1.0, rows)];
    private readonly double[] _disagreement = new double[rows];
    private readonly double[] _drift = new double[rows];

    public (string Name, double[] Values)[] State => [("rowWeights", _weights), ("meanDisagreement", _disagreement), ("meanDrift", _drift)];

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
            double weight = Math.Clamp(_weights[row] * Math.Exp(Pace * lean), Lightest, Heaviest);
            beta[row] *= weight / _weights[row];
            _weights[row] = weight;
        }
    }
}
