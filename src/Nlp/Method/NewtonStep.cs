namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Finds a descent step: shifts the Newton system until its inertia is right (Wächter and Biegler, algorithm IC), and
/// refines each solve until what it leaves over cannot matter at the current error.
/// </summary>
internal sealed class NewtonStep(INewtonSystem system)
{
    private const double FirstShift = 1e-4;
    private const double SmallestShift = 1e-20;
    private const double LargestShift = 1e30;
    private const double LargestEstimate = 1e5;
    private const int MostRefinements = 8;

    /// <summary>A solve is good enough once it leaves this share of the current error.</summary>
    private static readonly double Accuracy = Knobs.Get("ACC", 1e-3);

    /// <summary>The steps in a row that must need a shift before it is taken as lasting.</summary>
    private const int Lasting = 3;

    /// <summary>Below this μ, a lasting Hessian shift gives way to the curvature test.</summary>
    private static readonly double Endgame = Knobs.Get("ENDGAME", 1e-5);

    private double _lastShift;
    private int _shiftedSteps;
    private int _singularSteps;
    public int Factors, Solves; public double Leftover;

    /// <summary>δ_w of the last step.</summary>
    public double HessianShift { get; private set; }

    public void Reset() => (_lastShift, _shiftedSteps, _singularSteps) = (0, 0, 0);

    /// <summary>Factors and solves at the phase's point. Returns the step's survey, or null if no shift gives a step.</summary>
    public Report? Find(Phase phase)
    {
        // Restoration has no objective, so the floor keeps it near its start wherever the rows leave a choice.
        double floor = phase.Restoring ? Math.Sqrt(phase.Mu) * Knobs.Get("RFLOOR", 0.1) : 0;
        double regularRowShift = Knobs.Get("DC", 1e-9) * Math.Pow(Math.Min(phase.Mu, 1), 0.25);
        double shift = 0, rowShift = _singularSteps >= Lasting ? regularRowShift : 0;
        bool gaussNewton = false, wrongInertia = false;

        // A nearly flat direction of negative curvature needs a shift that stifles every other flat direction, and the
        // run creeps. Near the end nothing is left to gain along it, so any step of positive curvature will do.
        bool lenient = phase.Mu <= Endgame && _shiftedSteps >= Lasting && !phase.Restoring;
        while (shift <= LargestShift)
        {
            var factors = system.Run(new(Operation.Factor) { HessianShift = floor + shift, RowShift = rowShift, WithoutHessian = gaussNewton });
            Factors++;
            bool singular = factors.Faults > 0 || factors.ExcessNegative < 0;
            bool certain = factors.InertiaUnknown == 0 && factors.ExcessNegative == 0;
            wrongInertia |= !singular && factors.ExcessNegative > 0;
            if (!singular && (factors.ExcessNegative == 0 || lenient))
            {
                var survey = Solve(phase, new(Operation.Newton, phase.Mu));
                singular = survey is null;
                if (survey is { } step && (certain || step.Curvature >= 1e-11 * step.Largest * step.Largest))
                {
                    HessianShift = shift;
                    _lastShift = shift > 0 ? shift : _lastShift;
                    _shiftedSteps = wrongInertia ? _shiftedSteps + 1 : 0;
                    _singularSteps = rowShift > 0 && shift == 0 ? _singularSteps + 1 : 0;
                    return step;
                }
            }

            if (Knobs.Trace > 1) Console.WriteLine($"      shift {shift:e1} row {rowShift:e1} excess {factors.ExcessNegative} faults {factors.Faults} singular {singular} left {Leftover:e1}");
            if (singular && rowShift == 0)
            {
                rowShift = regularRowShift;
            }
            else if (phase.Restoring && !gaussNewton && Knobs.Get("GN", 1) > 0)
            {
                gaussNewton = true;
            }
            else
            {
                shift = shift > 0 ? shift * (_lastShift > 0 ? 8 : 100) : _lastShift > 0 ? Math.Max(SmallestShift, _lastShift / 3) : FirstShift;
            }
        }

        return null;
    }

    /// <summary>
    /// Sets the rows' multipliers by least squares, so that the first Hessian has the constraints' curvature. Returns the
    /// point's new report, or null if the estimate is too large to trust.
    /// </summary>
    public Report? EstimateMultipliers(double mu)
    {
        if (system.Run(new(Operation.Factor) { HessianShift = 1, RowShift = 1e-9, WithoutHessian = true }).Faults > 0)
        {
            return null;
        }

        system.Run(new(Operation.Estimate));
        return system.Run(new(Operation.Substitute)) is { Faults: 0, Largest: <= LargestEstimate } ? system.Run(new(Operation.AcceptEstimate, mu)) : null;
    }

    /// <summary>Solves with the last factors. Returns the step's survey, or null if refinement cannot make it usable.</summary>
    public Report? Solve(Phase phase, Command start)
    {
        var point = phase.Point;
        double dualScale = Math.Max(point.DualError, phase.Mu), primalScale = Math.Max(point.PrimalError, phase.Mu);
        double leftover = double.PositiveInfinity;
        for (int pass = 0; pass <= MostRefinements; pass++)
        {
            system.Run(pass == 0 ? start : new(Operation.Refine));
            var report = system.Run(new(Operation.Substitute));
            Solves++;
            double before = leftover;
            leftover = report.Faults > 0 ? double.NaN : Math.Max(report.DualError / dualScale, report.PrimalError / primalScale);
            if (Knobs.Trace > 2) Console.WriteLine($"         pass {pass} dual {report.DualError:e1} primal {report.PrimalError:e1}");
            if (!(leftover > Accuracy && leftover < before / 2))
            {
                break;
            }
        }

        Leftover = leftover;
        return leftover < Knobs.Get("USABLE", 10) ? system.Run(new(Operation.Survey, phase.Mu)) : null;
    }
}
