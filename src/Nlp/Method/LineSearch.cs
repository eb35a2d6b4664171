namespace TwoLevelAdmm.Nlp;

/// <summary>The backtracking filter line search, with second-order corrections.</summary>
internal sealed class LineSearch(INewtonSystem system, NewtonStep newton)
{
    private const int MostCorrections = 2;

    /// <summary>κ_soc: a further correction is tried only if the last cut θ to this share.</summary>
    private const double CorrectionGain = 0.99;

    /// <summary>No step is tried below this length, whatever α_min allows.</summary>
    private const double Shortest = 1e-14;

    /// <summary>A step this small beside the variables is rounding, and no test could judge it.</summary>
    private const double Negligible = 1e-14;

    /// <summary>With θ and the relative slope of φ both this small, the filter would only compare rounding errors.</summary>
    private const double NoisyViolation = 1e-8, FlatSlope = 1e-11;

    /// <summary>After this many steps in a row were cut short by old filter entries alone, those are dropped.</summary>
    private const int FilterPatience = 5;

    private int _blockedSteps;

    /// <summary>The length of the last step taken.</summary>
    public double Length { get; private set; }

    /// <summary>Whether the last step was too small to change the point.</summary>
    public bool WasNegligible { get; private set; }

    /// <summary>The shorter of that and the length of its limits' multipliers' step; null before the first step.</summary>
    public double? ShorterLength { get; private set; }

    public void Reset() => (_blockedSteps, WasNegligible, ShorterLength) = (0, false, null);

    /// <summary>Moves the phase along the surveyed step. Returns false, with the point unchanged, if no length is acceptable.</summary>
    public bool Advance(Phase phase, Report step)
    {
        var current = phase.MeritOf(phase.Point);
        double shortest = Math.Max(Shortest, phase.Filter.ShortestStep(current, step.Slope));
        double longest = ToBoundary(phase, step.PrimalApproach);
        WasNegligible = step.LargestStep <= Negligible * Math.Max(1, phase.Point.LargestVariable);
        bool blocked = false;
        for (double alpha = longest; alpha >= shortest || alpha == longest; alpha /= 2)
        {
            var report = Try(phase, step, alpha);
            if (report.Faults > 0)
            {
                continue;
            }

            var trial = phase.MeritOf(report);
            bool improves = phase.Filter.Improves(current, trial, step.Slope, alpha);
            bool inNoise = Math.Abs(step.Slope) <= FlatSlope * Math.Abs(current.Phi) && Math.Max(current.Theta, trial.Theta) <= NoisyViolation;
            if (WasNegligible || inNoise || (improves && phase.Filter.Admits(trial)))
            {
                phase.Filter.Record(current, trial, step.Slope, alpha);
                return Accept(phase, step, alpha, blocked);
            }

            blocked = improves;
            if (alpha == longest && trial.Theta >= current.Theta && trial.Theta > 0)
            {
                if (Correct(phase, current, step.Slope, alpha, trial.Theta))
                {
                    return true;
                }

                if (newton.Solve(phase, new(Operation.Newton, phase.Mu)) is null)
                {
                    break;
                }
            }
        }

        system.Withdraw();
        return false;
    }

    /// <summary>The fraction-to-the-boundary rule: the longest step that keeps a share 1 − τ of every distance.</summary>
    private static double ToBoundary(Phase phase, double approach) => Math.Min(1, Math.Clamp(1 - phase.Mu, 0.99, 0.9999) / Math.Max(approach, 1e-300));

    private Report Try(Phase phase, in Report step, double alpha) => system.Run(new(Operation.Trial, phase.Mu) { Length = alpha, DualLength = ToBoundary(phase, step.DualApproach) });

    /// <summary>Bends a rejected step towards the constraints, using their values at the trial point.</summary>
    private bool Correct(Phase phase, Merit current, double slope, double alpha, double theta)
    {
        double length = alpha;
        for (int attempt = 0; attempt < MostCorrections && newton.Solve(phase, new(Operation.Correct, phase.Mu) { Length = length }) is { } step; attempt++)
        {
            length = ToBoundary(phase, step.PrimalApproach);
            var report = Try(phase, step, length);
            var trial = phase.MeritOf(report);
            if (report.Faults == 0 && phase.Filter.Improves(current, trial, slope, alpha) && phase.Filter.Admits(trial))
            {
                phase.Filter.Record(current, trial, slope, alpha);
                return Accept(phase, step, length, false);
            }

            if (report.Faults > 0 || trial.Theta > CorrectionGain * theta)
            {
                break;
            }

            theta = trial.Theta;
        }

        return false;
    }

    private bool Accept(Phase phase, in Report step, double alpha, bool blocked)
    {
        double dualLength = ToBoundary(phase, step.DualApproach);
        (Length, ShorterLength) = (alpha, Math.Min(alpha, dualLength));
        phase.Point = system.Run(new(Operation.Accept, phase.Mu) { DualLength = dualLength });
        _blockedSteps = blocked ? _blockedSteps + 1 : 0;
        if (_blockedSteps == FilterPatience)
        {
            phase.Filter.Clear();
        }

        return true;
    }
}
