namespace TwoLevelAdmm.Admm.Tests;

public class RowBalanceTests
{
    [Fact]
    public void A_lasting_disagreement_raises_a_row_and_a_lasting_drift_lowers_it_within_bounds()
    {
        var balance = new RowBalance(3);
        double[] beta = [5, 5, 5];

        for (int round = 0; round < 500; round++)
        {
            balance.Observe([0.5, 0, 0], [0, -0.5, 0]);
            balance.Apply(beta);
        }

        Assert.Equal([5e4, 0.5, 5], beta, (a, b) => Math.Abs(a - b) < 1e-9 * a);
    }
}
