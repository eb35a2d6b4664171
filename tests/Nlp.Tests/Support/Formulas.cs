namespace TwoLevelAdmm.Nlp.Tests;

/// <summary>A small problem written as formulas. Its patterns hold only the entries that are not zero at a generic point.</summary>
internal sealed class Formulas(double[] start, Func<Jet[], Jet> objective) : NonlinearProblem
{
    private MatrixEntry[]? _jacobian, _hessian;

    public double[] Start => start;

    /// <summary>Expressions that must be zero.</summary>
    public Func<Jet[], Jet[]> Zero { get; init; } = _ => [];

    /// <summary>Expressions that must not be negative.</summary>
    public Func<Jet[], Jet[]> AtLeastZero { get; init; } = _ => [];

    /// <summary>The leading variables' limits. A single value stands for every variable.</summary>
    public double[] Lower { get; init; } = [];

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; init; } = [];

    public PivotGroup[] Groups { get; init; } = [];

    public override IReadOnlyList<PivotGroup> PivotGroups => Groups;

    public override int VariableCount => start.Length;

    public override int ConstraintCount => Rows(Generic).Length;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => _jacobian ??=
        [.. Entries(ConstraintCount).Where(entry => Rows(Generic)[entry.Row].Slope(entry.Column) != 0)];

    public override IReadOnlyList<MatrixEntry> HessianPattern => _hessian ??=
        [.. Entries(VariableCount).Where(entry => entry.Column <= entry.Row && Rows(Generic).Append(objective(Generic)).Any(jet => jet.Curvature(entry.Row, entry.Column) != 0))];

    private Jet[] Generic => field ??= Jet.Variables([.. Enumerable.Range(0, VariableCount).Select(i => 0.37 + (0.113 * i))]);

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        Fill(Lower, variableLower);
        Fill(Upper, variableUpper);
        constraintLower.Clear();
        constraintUpper[..Zero(Generic).Length].Clear();

        static void Fill(double[] given, Span<double> limits)
        {
            given.CopyTo(limits);
            if (given.Length == 1)
            {
                limits.Fill(given[0]);
            }
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        var variables = Jet.Variables(x);
        Array.ConvertAll(Rows(variables), row => row.Value).CopyTo(constraints);
        return objective(variables).Value;
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        var variables = Jet.Variables(x);
        var rows = Rows(variables);
        objective(variables).Gradient.CopyTo(gradient);
        JacobianPattern.Select(entry => rows[entry.Row].Slope(entry.Column)).ToArray().CopyTo(jacobian);
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        var variables = Jet.Variables(x);
        var lagrangian = Rows(variables).Zip(multipliers.ToArray()).Aggregate(objectiveFactor * objective(variables), (sum, row) => sum + (row.Second * row.First));
        HessianPattern.Select(entry => lagrangian.Curvature(entry.Row, entry.Column)).ToArray().CopyTo(hessian);
    }

    private Jet[] Rows(Jet[] x) => [.. Zero(x), .. AtLeastZero(x)];

    private IEnumerable<MatrixEntry> Entries(int rows) => Enumerable.Range(0, rows * VariableCount).Select(k => new MatrixEntry(k / VariableCount, k % VariableCount));
}
