namespace TwoLevelAdmm.Admm;

/// <summary>
/// The x̄ step for states: minimises Σ weightᵢ(xᵢ − wantedᵢ)² subject to |xᵢ − x_parent(i)| ≤ reachᵢ. The links form a
/// forest: a star of redispatch windows or a chain of ramps for each unit. So the minimum is exact by dynamic
/// programming, which passes each subtree's piecewise-linear slope up to its parent.
/// </summary>
/// <param name="parents">Each entry's parent, which comes before it; or −1.</param>
/// <param name="reaches">How far each entry may be from its parent.</param>
internal sealed class LinkProjection(int[] parents, double[] reaches)
{
    /// <summary>Replaces the wanted values by their projection.</summary>
    public void Apply(Span<double> values, ReadOnlySpan<double> weights)
    {
        // The projection stays within the range of its tree's values, so a slope is kept only there, which keeps it short.
        int[] roots = new int[parents.Length];
        var ranges = new (double Low, double High)[parents.Length];
        for (int i = 0; i < parents.Length; i++)
        {
            int root = roots[i] = parents[i] < 0 ? i : roots[parents[i]];
            ranges[root] = root == i ? (values[i], values[i]) : (Math.Min(ranges[root].Low, values[i]), Math.Max(ranges[root].High, values[i]));
        }

        var ofChildren = new List<Knot>?[parents.Length];
        for (int i = parents.Length - 1; i >= 0; i--)
        {
            var (low, high) = ranges[roots[i]];
            var slope = ofChildren[i] ?? [new(low, 0), new(high, 0)];
            for (int k = 0; k < slope.Count; k++)
            {
                slope[k] = slope[k] with { Slope = slope[k].Slope + (weights[i] * (slope[k].X - values[i])) };
            }

            (values[i], ofChildren[i]) = (Zero(slope), null);
            if (parents[i] >= 0)
            {
                ofChildren[parents[i]] = Sum(ofChildren[parents[i]] ?? [new(low, 0), new(high, 0)], Widened(slope, values[i], reaches[i]));
            }
        }

        for (int i = 0; i < parents.Length; i++)
        {
            values[i] = parents[i] < 0 ? values[i] : Math.Clamp(values[i], values[parents[i]] - reaches[i], values[parents[i]] + reaches[i]);
        }
    }

    /// <summary>Replaces the force on each entry by the force on its link: that on its whole subtree, and none for a root.</summary>
    public void SumOverSubtrees(Span<double> forces)
    {
        for (int i = parents.Length - 1; i >= 0; i--)
        {
            if (parents[i] < 0)
            {
                forces[i] = 0;
            }
            else
            {
                forces[parents[i]] += forces[i];
            }
        }
    }

    private static double Zero(List<Knot> slope)
    {
        int next = slope.FindIndex(knot => knot.Slope >= 0);
        return next < 0 ? slope[^1].X
            : next == 0 ? slope[0].X
            : double.Lerp(slope[next - 1].X, slope[next].X, slope[next - 1].Slope / (slope[next - 1].Slope - slope[next].Slope));
    }

    /// <summary>A subtree's slope as its parent sees it: none within reach of its best value, and the two sides moved apart.</summary>
    private static List<Knot> Widened(List<Knot> slope, double best, double reach) =>
    [
        .. slope.Where(knot => knot.X < best).Select(knot => knot with { X = knot.X - reach }),
        new(best - reach, 0),
        new(best + reach, 0),
        .. slope.Where(knot => knot.X > best).Select(knot => knot with { X = knot.X + reach }),
    ];

    /// <summary>The sum of two slopes, over the range of the first.</summary>
    private static List<Knot> Sum(List<Knot> first, List<Knot> second)
    {
        List<Knot> sum = [];
        for (int i = 0, j = 0; i < first.Count;)
        {
            if (j == second.Count || first[i].X <= second[j].X)
            {
                sum.Add(first[i] with { Slope = first[i].Slope + Before(second, j, first[i++].X) });
            }
            else if (second[j++] is var knot && i > 0)
            {
                sum.Add(knot with { Slope = knot.Slope + Before(first, i, knot.X) });
            }
        }

        return sum;
    }

    /// <summary>The slope at an x that lies between a knot and the one before it.</summary>
    private static double Before(List<Knot> slope, int next, double x)
    {
        var (left, right) = (slope[Math.Max(next - 1, 0)], slope[Math.Min(next, slope.Count - 1)]);
        return right.X > left.X ? double.Lerp(left.Slope, right.Slope, (x - left.X) / (right.X - left.X)) : right.Slope;
    }

    private readonly record struct Knot(double X, double Slope);
}
