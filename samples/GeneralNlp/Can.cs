using TwoLevelAdmm.Nlp;

namespace GeneralNlp;

/// <summary>The can of least surface, 2πr² + 2πrh, whose volume πr²h is given. x is (r, h), in cm.</summary>
internal sealed class Can : NonlinearProblem
{
    public double VolumeMl { get; set; }

    public override int VariableCount => 2;

    public override int ConstraintCount => 1;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => [new(0, 0), new(0, 1)];

    public override IReadOnlyList<MatrixEntry> HessianPattern => [new(0, 0), new(1, 0)];

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        variableLower[0] = variableLower[1] = 0;
        constraintLower[0] = constraintUpper[0] = VolumeMl;
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        var (r, h) = (x[0], x[1]);
        constraints[0] = Math.PI * r * r * h;
        return Math.Tau * r * (r + h);
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        var (r, h) = (x[0], x[1]);
        (gradient[0], gradient[1]) = (Math.Tau * ((2 * r) + h), Math.Tau * r);
        (jacobian[0], jacobian[1]) = (Math.Tau * r * h, Math.PI * r * r);
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        var (r, h) = (x[0], x[1]);
        hessian[0] = Math.Tau * ((2 * objectiveFactor) + (multipliers[0] * h));
        hessian[1] = Math.Tau * (objectiveFactor + (multipliers[0] * r));
    }
}
