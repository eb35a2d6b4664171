using System.Numerics.Tensors;

namespace TwoLevelAdmm.Nlp;

// The measures of a point: its merit, and its errors in the first-order conditions.
internal sealed partial class LocalSystem
{
    /// <summary>What the line search needs to know of a point, at which y has moved by a step of the given size.</summary>
    private Report Evaluate(double[] point, double[] residual, double size)
    {
        var report = new Report { Objective = _problem.Evaluate(point.AsSpan(0, _n), residual), Barrier = Iterate.Barrier.Value(point) };
        TensorPrimitives.Subtract(residual, point.AsSpan(_n, _m), residual);
        report.Violation = _m > 0 ? TensorPrimitives.SumOfMagnitudes<double>(residual) : 0;
        for (int row = 0; row < _m && _elasticity > 0; row++)
        {
            double y = Iterate.Y[row] + (size > 0 ? size * RowStep[row] : 0);
            double excess = Math.Abs(residual[row] - (_elasticity * y));
            report.ElasticObjective += _elasticity * y * y / 2;
            report.ElasticViolation += excess;
            report.PrimalError = Math.Max(report.PrimalError, excess);
        }

        report.Faults = double.IsFinite(report.Objective + report.Barrier + report.Violation) ? 0 : 1;
        return report;
    }

    /// <summary>Differentiates at the iterate, and completes its report with the errors in the first-order conditions.</summary>
    private Report Measure(Report report, double mu, bool hasHessian = false)
    {
        (_hessianIsCurrent, _measuredBarrier) = (false, mu);
        _problem.Differentiate(Iterate.X, ObjectiveWeight, Iterate.Y, _gradient.AsSpan(0, _n));
        var kinds = _problem.Kinds.AsSpan(_n, _m);
        var slackGradient = _gradient.AsSpan(_n, _m);
        double[] y = Iterate.Y;
        double equalities = 0;
        for (int row = 0; row < kinds.Length; row++)
        {
            slackGradient[row] = kinds[row] == LimitKind.Fixed ? 0 : -y[row];
            equalities += Math.Abs(y[row] + slackGradient[row]);
        }

        report.EqualityMultiplierSum = equalities;
        Iterate.Barrier.MoveTo(Iterate.W, mu, ref report);
        Iterate.Barrier.DualResidual(mu, _gradient, _descent);
        report.LargestViolation = Lanes.MaxAbs(_residual);
        report.DualError = OwnNorm(_descent);
        report.DualSquares = Dot(_descent, _descent);
        if (hasHessian && report.DualError < NoticeableRounding)
        {
            DiscountRounding(ref report);
        }

        report.PrimalError = _elasticity > 0 ? report.PrimalError : report.LargestViolation;
        TensorPrimitives.Divide(_residual, _problem.RowScales, _target);
        (report.LargestUnscaledViolation, report.UnscaledViolationSquares) = (Lanes.MaxAbs(_target), Dot(_target, _target));
        report.LargestVariable = Lanes.MaxAbs(Iterate.X);
        (report.LimitCount, report.RowCount, report.RowMultiplierSum) = (Iterate.LimitCount, _m, _m > 0 ? TensorPrimitives.SumOfMagnitudes<double>(y) : 0);
        report.Faults += double.IsFinite(report.DualError + report.GapSum) ? 0 : 1;
        return report;
    }

    /// <summary>
    /// Takes out of the dual residual what rounding x alone can put there, |H|·|x|·ε. Beside a very stiff constraint that
    /// exceeds the tolerance, and no step could remove it.
    /// </summary>
    private void DiscountRounding(ref Report report)
    {
        var rounding = _step.AsSpan(0, _n);
        var residual = _descent.AsSpan(0, _n);
        KktKernels.AbsoluteProduct(_problem.Derivatives, Iterate.X, rounding);
        for (int variable = 0; variable < _n; variable++)
        {
            residual[variable] = Math.Max(0, Math.Abs(residual[variable]) - (RoundingUnit * rounding[variable]));
        }

        report.DualError = Lanes.MaxAbs(_descent);
        foreach (int unknown in Kkt.Layout.Unknowns.AsSpan(^SharedResidual.Length))
        {
            report.SharedRounding = (uint)unknown < _n ? Math.Max(report.SharedRounding, RoundingUnit * rounding[unknown]) : report.SharedRounding;
        }
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a.IsEmpty ? 0 : TensorPrimitives.Dot(a, b);

    /// <summary>In restoration, subtracts e·y from a residual, with y moved by a step of the given size.</summary>
    private void Relax(double[] residual, double size)
    {
        for (int row = 0; row < _m && _elasticity > 0; row++)
        {
            residual[row] -= _elasticity * (Iterate.Y[row] + (size > 0 ? size * RowStep[row] : 0));
        }
    }

    /// <summary>Clears the fixed variables' entries, moves the shared ones to <see cref="SharedResidual"/>, and returns the largest left. An entry with a steep slope counts relative to that.</summary>
    private double OwnNorm(Span<double> vector)
    {
        foreach (int variable in _fixedVariables)
        {
            vector[variable] = 0;
        }

        var unknowns = Kkt.Layout.Unknowns.AsSpan(^SharedResidual.Length);
        for (int slot = 0; slot < unknowns.Length; slot++)
        {
            SharedResidual[slot] = 0;
            if ((uint)unknowns[slot] < _n)
            {
                (SharedResidual[slot], vector[unknowns[slot]]) = (vector[unknowns[slot]], 0);
            }
        }

        for (int i = 0; _problem.HasSteepSlope && i < Math.Min(vector.Length, _n + _m); i++)
        {
            double terms = i < _n ? Math.Abs(_problem.Derivatives.Gradient[i]) : Math.Abs(_gradient[i]);
            vector[i] /= Math.Max(1, terms / ScaledProblem.Steep);
        }

        return Lanes.MaxAbs(vector);
    }
}
