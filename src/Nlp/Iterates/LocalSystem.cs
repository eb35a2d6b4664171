using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// The vector work for one problem held in memory: a whole problem, or one part of a split one. In restoration, with
/// elasticity e, the problem becomes: minimise e‖y‖²/2 subject to c(x) − s − e·y = 0, which is least squares on the rows.
/// </summary>
internal sealed class LocalSystem : INewtonSystem
{
    /// <summary>A dual residual above this is never put down to rounding.</summary>
    private const double NoticeableRounding = 1e-3;

    /// <summary>Two units in the last place.</summary>
    private const double RoundingUnit = 4.4e-16;

    private readonly ScaledProblem _problem;
    private readonly LinearSolverKind _linearSolver;
    private readonly int _n;
    private readonly int _m;

    /// <summary>The Lagrangian's gradient in w, without the limits' terms.</summary>
    private readonly double[] _gradient;

    /// <summary>The right-hand side of the stationarity rows.</summary>
    private readonly double[] _descent;
    private readonly double[] _step;

    /// <summary>One over each slack's diagonal; zero for an equality.</summary>
    private readonly double[] _slackInverse;

    /// <summary>The rows' residual that the step being solved for is to remove.</summary>
    private readonly double[] _target;

    private readonly RowSoftness _softness;

    private double[] _trial;
    private double[] _residual;
    private double[] _trialResidual;
    private Report _trialReport;
    private double[] _barrierSlope = [];
    private double _measuredBarrier;
    private double _trialSize;
    private KktSystem? _kkt;
    private int[] _fixedVariables = [];
    private StartKind _start;
    private double _elasticity;
    private bool _hessianIsCurrent;

    public LocalSystem(NonlinearProblem problem, LinearSolverKind linearSolver)
    {
        _problem = new(problem);
        (_linearSolver, _n, _m) = (linearSolver, _problem.N, _problem.M);
        Iterate = new(_problem);
        Point = new(_n, _m);
        _softness = new(_m);
        int padded = Iterate.W.Length;
        (_gradient, _descent, _step, _trial) = (new double[padded], new double[padded], new double[padded], new double[padded]);
        (_slackInverse, _target, _residual, _trialResidual) = (new double[_m], new double[_m], new double[_m], new double[_m]);
    }

    public Iterate Iterate { get; }

    /// <summary>The start of a cold or recentred solve, and what <see cref="Publish"/> writes.</summary>
    public PrimalDualPoint Point { get; }

    public KktSystem Kkt => _kkt ?? throw new InvalidOperationException("The system has not been analysed.");

    /// <summary>
    /// A value for each shared slot, which only a sum over all parts makes whole: the dual residual after a point is
    /// measured, and the leftover after a solve. These entries are left out of the report.
    /// </summary>
    public double[] SharedResidual { get; private set; } = [];

    private double ObjectiveWeight => _elasticity > 0 ? 0 : 1;

    private Span<double> RowStep => Kkt.Solution.AsSpan(_n, _m);

    public Report Run(in Command command) => command.Operation switch
    {
        Operation.Begin => Begin(command),
        Operation.Place => Place(command.Barrier, command.ObjectiveScale),
        Operation.Prime => Prime(command.Barrier),
        Operation.Factor => Factor(command),
        Operation.Newton or Operation.Correct or Operation.Estimate or Operation.Refine => StartSolve(command),
        Operation.Substitute => Substitute(command.Barrier),
        Operation.Trial => Trial(command.Length),
        Operation.Accept => Accept(command.Barrier, command.DualLength),
        Operation.AcceptEstimate => AcceptEstimate(command.Barrier),
        Operation.Restore => Restore(command.Barrier, command.Elasticity),
        Operation.Rescale => Rescale(command.Barrier, command.ObjectiveScale),
        _ => throw new ArgumentOutOfRangeException(nameof(command)),
    };

    /// <summary>Writes the iterate to <see cref="Point"/>.</summary>
    public void Publish() => Iterate.Unscale(Point, _gradient);

    /// <summary>Changes to a problem with the same sizes, patterns and groups, keeping the analysis. Returns false for any other.</summary>
    public bool TryRebind(NonlinearProblem problem) => _problem.TryRebind(problem);

    /// <summary>After a Factor, finds how the start of its solve changes with μ, and returns the shared slots' entries of that. <see cref="MoveBarrier"/> must follow before a Substitute.</summary>
    public ReadOnlySpan<double> FindBarrierSlope()
    {
        var work = Kkt.Work;
        _barrierSlope = _barrierSlope.Length == work.Length ? _barrierSlope : new double[work.Length];
        work.CopyTo(_barrierSlope);
        Array.Clear(_step);
        Array.Clear(_target);
        Iterate.Barrier.Descent(1, _step, _descent);
        LoadResidual();
        Kkt.Forward();

        // The solve's own start goes back, and the slope takes its place.
        Span<Vector256<double>> slope = MemoryMarshal.Cast<double, Vector256<double>>(work), start = MemoryMarshal.Cast<double, Vector256<double>>(_barrierSlope.AsSpan());
        for (int i = 0; i < slope.Length; i++)
        {
            (slope[i], start[i]) = (start[i], slope[i]);
        }

        return _barrierSlope.AsSpan(^Kkt.SharedWork.Length);
    }

    /// <summary>Turns the solve that a Factor started at one μ into that for another, along the slope.</summary>
    public void MoveBarrier(double from, double to)
    {
        AimAt(to);
        LoadResidual();
        if (to != from)
        {
            TensorPrimitives.MultiplyAdd(_barrierSlope, to - from, Kkt.Work, Kkt.Work);
        }
    }

    /// <summary>Keeps all that an Accept changes for good.</summary>
    public Bookmark Mark() => new(Array.ConvertAll(Lasting(), vector => (double[])vector.Clone()), _measuredBarrier);

    /// <summary>Returns to a marked point, as it was before its Factor.</summary>
    public void Rewind(Bookmark mark)
    {
        foreach (var (kept, vector) in mark.Vectors.Zip(Lasting()))
        {
            kept.CopyTo(vector, 0);
        }

        Measure(Evaluate(Iterate.W, _residual, 0), mark.Barrier);
    }

    private double[][] Lasting() => [Iterate.W, Iterate.Y, Iterate.Barrier.LowerMultipliers, Iterate.Barrier.UpperMultipliers, _softness.Values];

    private Report Begin(in Command command)
    {
        (_start, _elasticity, Iterate.Relaxation) = (command.Start, 0, command.Relaxation);

        // No σ is known yet, and the last solve's must not narrow the limits.
        _problem.ObjectiveScale = 0;
        bool changed = _problem.ReadLimits();
        if (_start == StartKind.Cold)
        {
            Iterate.PlaceVariables(Point, _start, 0);
        }

        double steepest = _problem.ChooseScales(_start == StartKind.Cold ? Iterate.X : Point.Variables);
        if (command.Scatter > 0)
        {
            Iterate.Scatter(command.Scatter);
        }

        if (changed || _kkt is null)
        {
            _kkt = null;
            _kkt = new(_problem.Derivatives, new(_problem.Derivatives, _problem.PivotGroups, _problem.Kinds), _linearSolver);
            _fixedVariables = [.. Enumerable.Range(0, _n).Where(variable => _problem.Kinds[variable] == LimitKind.Fixed)];
            SharedResidual = new double[_kkt.SharedWork.Length];
        }

        _softness.Reset(Kkt.Layout.CondensedRows);
        return new() { SteepestGradient = steepest };
    }

    private Report Place(double mu, double objectiveScale)
    {
        _problem.ObjectiveScale = objectiveScale;
        if (_start != StartKind.Cold)
        {
            Iterate.PlaceVariables(Point, _start, mu);
        }

        return default;
    }

    private Report Prime(double mu)
    {
        _problem.Evaluate(Iterate.X, _residual);
        Iterate.PlaceSlacks(Point, _start, mu, _residual);
        return Measure(Evaluate(Iterate.W, _residual, 0), mu);
    }

    private Report Factor(in Command command)
    {
        if (!_hessianIsCurrent)
        {
            _problem.EvaluateHessian(Iterate.X, ObjectiveWeight, Iterate.Y);
            _hessianIsCurrent = true;
        }

        if (command.WithoutHessian)
        {
            Array.Clear(_problem.Derivatives.Hessian);
            _hessianIsCurrent = false;
        }

        Iterate.Barrier.Curvature(command.HessianShift, Kkt.Diagonal);
        var diagonal = Kkt.Diagonal.AsSpan(_n, _m);
        var kinds = _problem.Kinds.AsSpan(_n, _m);
        double shift = command.RowShift + _elasticity;
        for (int row = 0; row < diagonal.Length; row++)
        {
            // A row with no limits has no curvature: the floor gives it a weight that is zero in effect.
            double inverse = _slackInverse[row] = kinds[row] == LimitKind.Fixed ? 0 : 1 / (diagonal[row] + 1e-40);
            diagonal[row] = inverse + shift + _softness.Values[row];
        }

        var inertia = Kkt.Factor();
        if (!inertia.Singular)
        {
            double first = command.BarrierBefore > 0 ? command.BarrierBefore : command.Barrier;
            StartSolve(new(Operation.Newton, first));
            if (first != command.Barrier)
            {
                FindBarrierSlope();
                MoveBarrier(first, command.Barrier);
            }
        }

        return new() { Faults = inertia.Singular ? 1 : 0, ExcessNegative = inertia.Negative ?? 0, InertiaUnknown = inertia.Negative is null ? 1 : 0 };
    }

    private Report StartSolve(in Command command)
    {
        if (command.Operation == Operation.Newton)
        {
            AimAt(command.Barrier);
        }
        else if (command.Operation == Operation.Estimate)
        {
            Iterate.Barrier.Descent(0, _gradient, _descent);
            Array.Clear(_target);
        }
        else if (command.Operation == Operation.Correct)
        {
            TensorPrimitives.MultiplyAdd(_target, command.Length, _trialResidual, _target);
            Relax(_target, command.Length);
        }

        if (command.Operation != Operation.Refine)
        {
            LoadResidual();
        }

        Kkt.Forward();
        return default;
    }

    /// <summary>Sets the Newton step's right-hand side.</summary>
    private void AimAt(double mu)
    {
        Iterate.Barrier.Descent(mu, _gradient, _descent);
        _residual.CopyTo(_target, 0);
        Relax(_target, 0);
    }

    private void LoadResidual()
    {
        var rows = Kkt.Residual.AsSpan(_n, _m);
        _descent.AsSpan(0, _n).CopyTo(Kkt.Residual);
        TensorPrimitives.Multiply(_descent.AsSpan(_n, _m), _slackInverse, rows);
        TensorPrimitives.Subtract(rows, _target, rows);
        Array.Clear(Kkt.Solution);
    }

    /// <summary>Most solves need no refinement, so each is surveyed at once, which saves a split system an exchange.</summary>
    private Report Substitute(double mu)
    {
        Kkt.Backward();
        Kkt.Residual.AsSpan(0, _n).CopyTo(_step);
        double dualError = OwnNorm(_step.AsSpan(0, _n)), primalError = Lanes.MaxAbs(Kkt.Residual.AsSpan(_n, _m));
        return Survey(mu) with { PrimalLeftover = primalError, DualLeftover = dualError, Faults = double.IsFinite(primalError + dualError) ? 0 : 1 };
    }

    private Report Survey(double mu)
    {
        var slackStep = _step.AsSpan(_n, _m);
        Kkt.Solution.AsSpan(0, _n).CopyTo(_step);
        TensorPrimitives.AddMultiply(_descent.AsSpan(_n, _m), RowStep, _slackInverse, slackStep);
        var (primal, dual, slope) = Iterate.Barrier.Approach(mu, _step);
        return new()
        {
            PrimalApproach = primal,
            DualApproach = dual,
            Slope = (mu * slope) + Dot(_problem.Derivatives.Gradient, _step.AsSpan(0, _n)) + (_elasticity > 0 ? _elasticity * Dot(Iterate.Y, RowStep) : 0),
            Curvature = Dot(_descent, _step) + Dot(_target, RowStep),
            LargestStep = Lanes.MaxAbs(_step),
            LargestRowStep = Lanes.MaxAbs(RowStep),
        };
    }

    private Report Trial(double size)
    {
        TensorPrimitives.MultiplyAdd(_step, size, Iterate.W, _trial);
        _trialSize = size;
        return _trialReport = Evaluate(_trial, _trialResidual, size);
    }

    private Report Accept(double mu, double dualSize)
    {
        _softness.Adapt(RowStep, _target, _problem.RowScales, mu);
        Iterate.Barrier.StepMultipliers(mu, dualSize, _step);
        TensorPrimitives.MultiplyAdd(RowStep, _trialSize, Iterate.Y, Iterate.Y);
        (Iterate.W, _trial, _residual, _trialResidual) = (_trial, Iterate.W, _trialResidual, _residual);
        return Measure(_trialReport, mu, hasHessian: true);
    }

    private Report AcceptEstimate(double mu)
    {
        TensorPrimitives.Add(RowStep, Iterate.Y, Iterate.Y);
        return Measure(Evaluate(Iterate.W, _residual, 0), mu);
    }

    private Report Restore(double mu, double elasticity)
    {
        _elasticity = elasticity;
        Iterate.Centre(mu);
        TensorPrimitives.Multiply(_residual, elasticity > 0 ? 1 / elasticity : 0, Iterate.Y);
        return Measure(Evaluate(Iterate.W, _residual, 0), mu);
    }

    private Report Rescale(double mu, double objectiveScale)
    {
        Iterate.Rescale(objectiveScale);
        return Measure(Evaluate(Iterate.W, _residual, 0), mu);
    }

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

    internal sealed record Bookmark(double[][] Vectors, double Barrier);
}
