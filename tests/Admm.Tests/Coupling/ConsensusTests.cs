namespace TwoLevelAdmm.Admm.Tests;

/// <summary>The vectorised updates against the paper's formulas, row by row.</summary>
public class ConsensusTests
{
    private const int Rows = 37;

    private readonly Consensus _now = Filled(1), _before = Filled(1);

    [Fact]
    public void The_global_copy_is_the_projected_weighted_mean()
    {
        var other = Filled(2);
        double[] own = new double[Rows], theirs = new double[Rows];
        _now.Terms(own);
        other.Terms(theirs);

        _now.Average([.. own.Zip(theirs, (a, b) => a + b)], [.. _now.Rho.Zip(other.Rho, (a, b) => a + b)], [.. Enumerable.Repeat(0.8, Rows)]);

        AssertRows(_now.Global, i => Math.Clamp(new[] { _before, other }.Sum(c => c.Y[i] + (c.Rho[i] * (c.Local[i] + c.Z[i]))) / (_before.Rho[i] + other.Rho[i]), -0.8, 0.8));
        Assert.Contains(0.8, _now.Global);
    }

    [Fact]
    public void The_slack_and_then_y_follow_line_9_of_Algorithm_1()
    {
        var c = _before;
        double[] disagreement = new double[Rows], residual = new double[Rows];

        _now.Disagreement(disagreement);
        double moved = _now.UpdateSlack(disagreement, residual);
        _now.UpdateY(disagreement, residual);

        AssertRows(_now.Z, i => (-c.Lambda[i] - c.Y[i] - (c.Rho[i] * (c.Local[i] - c.Global[i]))) / (c.Beta[i] + c.Rho[i]));
        AssertRows(_now.Y, i => c.Y[i] + (c.Rho[i] * (c.Local[i] - c.Global[i] + _now.Z[i])));
        AssertRows(_now.Y, i => -c.Lambda[i] - (c.Beta[i] * _now.Z[i]));
        Assert.Equal(c.Z.Zip(_now.Z, (a, b) => (a - b) * (a - b)).Sum(), moved, 1e-10);
    }

    [Fact]
    public void Lambda_gains_beta_z_and_is_projected()
    {
        _now.UpdateLambda(1, 1.5);

        AssertRows(_now.Lambda, i => Math.Clamp(_before.Lambda[i] + (_before.Beta[i] * _before.Z[i]), -1.5, 1.5));
        Assert.Contains(-1.5, _now.Lambda);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_inner_loop_starts_with_lambda_plus_beta_z_plus_y_at_zero_and_rho_at_twice_beta(bool carrySlack)
    {
        _now.Restart(carrySlack, 2, cap: 7);

        AssertRows(_now.Z, i => carrySlack ? _before.Z[i] : 0);
        AssertRows(_now.Y, i => -_before.Lambda[i] - (_before.Beta[i] * _now.Z[i]));
        AssertRows(_now.Rho, i => Math.Min(2 * _before.Beta[i], 7));
    }

    [Fact]
    public void A_rows_penalty_rises_only_if_it_stalls()
    {
        var consensus = new Consensus(4);
        double[] penalties = [10, 10, 10, 50];
        Array.Fill(consensus.Watched, 1);

        consensus.RaiseStalled(penalties, [0.8, 0.81, -0.9, 2], theta: 0.8, gamma: 6, cap: 100);

        Assert.Equal([10, 60, 60, 100], penalties);
        Assert.Equal([0.8, 0.81, 0.9, 2], consensus.Watched);
    }

    private static Consensus Filled(int seed)
    {
        var (consensus, random) = (new Consensus(Rows), new Random(seed));
        foreach (var (_, vector) in consensus.State)
        {
            bool penalty = vector == consensus.Beta || vector == consensus.Rho;
            for (int i = 0; i < Rows; i++)
            {
                vector[i] = penalty ? 1 + (4 * random.NextDouble()) : (2 * random.NextDouble()) - 1;
            }
        }

        return consensus;
    }

    private static void AssertRows(double[] actual, Func<int, double> expected) => Assert.All(Enumerable.Range(0, Rows), i => Assert.Equal(expected(i), actual[i], 1e-12));
}
