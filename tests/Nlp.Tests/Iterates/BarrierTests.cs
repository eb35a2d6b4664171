namespace TwoLevelAdmm.Nlp.Tests;

/// <summary>The vectorised barrier kernels against plain loops over the limits.</summary>
public class BarrierTests
{
    private const int Count = 1003;
    private const double Mu = 0.3;

    private readonly Barrier _barrier = new(Count);
    private readonly double[] _point = new double[Lanes.Padded(Count)];
    private readonly double[] _step = new double[Lanes.Padded(Count)];

    /// <summary>Each limit: its entry, +1 for a lower and −1 for an upper one, its distance and multiplier, and whether it stands alone.</summary>
    private readonly List<(int Entry, int Side, double Distance, double Z, bool Alone)> _limits = [];
    private readonly Report _report;

    public BarrierTests()
    {
        var random = new Random(7);
        for (int i = 0; i < Count; i++)
        {
            (_point[i], _step[i]) = (random.NextDouble(), random.NextDouble() - 0.5);
            int kind = random.Next(4);
            foreach (int side in new[] { 1, -1 }.Where(side => (kind & (side > 0 ? 1 : 2)) != 0))
            {
                double limit = (side > 0 ? _barrier.Lower : _barrier.Upper)[i] = _point[i] - (side * Math.Pow(10, (6 * random.NextDouble()) - 4));
                double z = (side > 0 ? _barrier.LowerMultipliers : _barrier.UpperMultipliers)[i] = 0.1 + random.NextDouble();
                _limits.Add((i, side, Math.Abs(_point[i] - limit), z, kind != 3));
            }
        }

        _barrier.MoveTo(_point, Mu, ref _report);
    }

    [Fact]
    public void The_value_is_the_damped_sum_of_logarithms() =>
        Assert.Equal(_limits.Sum(limit => (limit.Alone ? Barrier.Damping * limit.Distance : 0) - Math.Log(limit.Distance)), _barrier.Value(_point), 1e-9);

    [Fact]
    public void The_value_is_not_finite_outside_a_limit()
    {
        var limit = _limits[5];
        _point[limit.Entry] -= 2 * limit.Side * limit.Distance;

        Assert.False(double.IsFinite(_barrier.Value(_point)));
    }

    [Fact]
    public void The_report_sums_up_the_gaps()
    {
        double[] gaps = [.. _limits.Select(limit => limit.Distance * limit.Z)];

        Assert.Equal((gaps.Min(), gaps.Max()), (_report.SmallestGap, _report.LargestGap));
        Assert.Equal(gaps.Sum(), _report.GapSum, 1e-8);
        Assert.Equal(_limits.Sum(limit => limit.Z), _report.LimitMultiplierSum, 1e-9);
    }

    [Fact]
    public void Curvature_descent_and_residual_add_up_each_entrys_limits()
    {
        double[] curvature = new double[_point.Length], descent = new double[_point.Length], residual = new double[_point.Length];

        _barrier.Curvature(2, curvature);
        _barrier.Descent(Mu, _step, descent);
        _barrier.DualResidual(Mu, _step, residual);

        var byEntry = _limits.ToLookup(limit => limit.Entry);
        for (int i = 0; i < Count; i++)
        {
            double pull = byEntry[i].Sum(limit => limit.Alone ? limit.Side * Mu * Barrier.Damping : 0);
            Assert.Equal(2 + byEntry[i].Sum(limit => limit.Z / limit.Distance), curvature[i], 1e-9);
            Assert.Equal(byEntry[i].Sum(limit => limit.Side * Mu / limit.Distance) - _step[i] - pull, descent[i], 1e-9);
            Assert.Equal(_step[i] - byEntry[i].Sum(limit => limit.Side * limit.Z) + pull, residual[i], 1e-12);
        }
    }

    [Fact]
    public void A_step_moves_the_multipliers_along_the_linearised_central_path()
    {
        double[] moves = [.. _limits.Select(limit => ((Mu - (limit.Z * limit.Side * _step[limit.Entry])) / limit.Distance) - limit.Z)];

        var (primal, dual, slope) = _barrier.Approach(Mu, _step);
        _barrier.StepMultipliers(Mu, 0.5, _step);

        Assert.Equal(_limits.Max(limit => -limit.Side * _step[limit.Entry] / limit.Distance), primal, 1e-8);
        Assert.Equal(_limits.Zip(moves).Max(pair => -pair.Second / pair.First.Z), dual, 1e-8);
        Assert.Equal(_limits.Sum(limit => limit.Side * _step[limit.Entry] * ((limit.Alone ? Barrier.Damping : 0) - (1 / limit.Distance))), slope, 1e-7);
        Assert.All(_limits.Zip(moves), pair =>
            Assert.Equal(pair.First.Z + (pair.Second / 2), (pair.First.Side > 0 ? _barrier.LowerMultipliers : _barrier.UpperMultipliers)[pair.First.Entry], 1e-8));
    }

    [Theory]
    [InlineData(0, double.NaN)]
    [InlineData(5, double.PositiveInfinity)]
    [InlineData(10, double.NaN)]
    public void A_maximum_never_hides_a_value_that_is_not_finite(int place, double value)
    {
        double[] values = [1, -2, 3, -40, 5, 6, 7, 8, 9, 10, 11];
        Assert.Equal(40, Lanes.MaxAbs(values));

        values[place] = value;

        Assert.True(double.IsNaN(Lanes.MaxAbs(values)));
    }
}
