namespace TwoLevelAdmm.Admm.Tests;

public class LinkProjectionTests
{
    [Fact]
    public void A_step_beyond_the_reach_is_shared_by_weight()
    {
        double[] values = [0, 10];

        new LinkProjection([-1, 0], [0, 2]).Apply(values, [3, 1]);

        Assert.Equal([2, 4], values, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("star")]
    [InlineData("forest")]
    public void The_projection_meets_the_optimality_conditions(string shape)
    {
        var random = new Random(7);
        for (int trial = 0; trial < 200; trial++)
        {
            int[] nodes = [.. Enumerable.Range(0, random.Next(1, 30))];
            int[] parents = Array.ConvertAll(nodes, i => shape == "chain" ? i - 1 : shape == "star" ? Math.Min(i - 1, 0) : random.Next(-1, i));
            double[] reaches = Array.ConvertAll(nodes, _ => random.Next(4) * 0.4), weights = Array.ConvertAll(nodes, _ => Math.Pow(10, 3 * random.NextDouble()));
            double[] wanted = Array.ConvertAll(nodes, _ => trial % 2 == 0 ? random.Next(4) : 5 * random.NextDouble()), x = [.. wanted];

            new LinkProjection(parents, reaches).Apply(x, weights);

            // A subtree's pull is its link's multiplier: none on a root, and otherwise only against a limit that binds.
            double[] pulls = Array.ConvertAll(nodes, i => weights[i] * (wanted[i] - x[i]));
            foreach (int i in nodes.Reverse())
            {
                double step = parents[i] < 0 ? 0 : x[i] - x[parents[i]];
                Assert.InRange(Math.Abs(step), 0, reaches[i] + 1e-12);
                Assert.True(Math.Abs(pulls[i]) < 1e-8 || (parents[i] >= 0 && Math.Abs(step - (Math.Sign(pulls[i]) * reaches[i])) < 1e-9));
                pulls[Math.Max(parents[i], 0)] += parents[i] < 0 ? 0 : pulls[i];
            }
        }
    }
}
