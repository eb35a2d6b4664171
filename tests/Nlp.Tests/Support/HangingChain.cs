namespace TwoLevelAdmm.Nlp.Tests;

/// <summary>A chain of rigid links between two hooks, above a floor. Joint i is at (x[2i], x[2i + 1]). It allocates nothing.</summary>
internal sealed class HangingChain(int links) : NonlinearProblem
{
    /// <summary>The distance between the hooks, as a share of the chain's length, which is 1.</summary>
    public double Span { get; set; } = 0.6;

    public double Floor { get; set; } = -10;

    public double[] Start => [.. Enumerable.Range(0, links + 1).SelectMany(i => new[] { Span * i / links, -0.3 * Math.Sin(Math.PI * i / links) })];

    public override int VariableCount => 2 * (links + 1);

    public override int ConstraintCount => links;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => [.. Enumerable.Range(0, 4 * links).Select(k => new MatrixEntry(k / 4, (k / 4 * 2) + (k % 4)))];

    public override IReadOnlyList<MatrixEntry> HessianPattern =>
        [.. Enumerable.Range(0, 2 * links).SelectMany(i => new MatrixEntry[] { new(i, i), new(i + 2, i + 2), new(i, i + 2) })];

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        for (int height = 3; height < 2 * links; height += 2)
        {
            variableLower[height] = Floor;
        }

        variableLower[0] = variableUpper[0] = variableLower[1] = variableUpper[1] = variableLower[^1] = variableUpper[^1] = 0;
        variableLower[^2] = variableUpper[^2] = Span;
        constraintLower.Fill(0.5 / links);
        constraintUpper.Fill(0.5 / links);
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        double heights = 0;
        for (int link = 0; link < links; link++)
        {
            double dx = x[(2 * link) + 2] - x[2 * link], dy = x[(2 * link) + 3] - x[(2 * link) + 1];
            constraints[link] = links * ((dx * dx) + (dy * dy)) / 2;
            heights += x[(2 * link) + 1];
        }

        return heights;
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        for (int i = 0; i < 2 * links; i++)
        {
            gradient[i] = i % 2;
            jacobian[(i / 2 * 4) + (i % 2)] = links * (x[i] - x[i + 2]);
            jacobian[(i / 2 * 4) + (i % 2) + 2] = links * (x[i + 2] - x[i]);
        }
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        for (int i = 0; i < 2 * links; i++)
        {
            hessian[3 * i] = hessian[(3 * i) + 1] = links * multipliers[i / 2];
            hessian[(3 * i) + 2] = -links * multipliers[i / 2];
        }
    }
}
