namespace TwoLevelAdmm.Nlp;

/// <summary>When a phase is stuck, when restoration has done enough, and when it has found that no point near it is feasible.</summary>
internal sealed class RestorationRules
{
    /// <summary>The loosest tolerance of restoration. At the μ of a loose solve, the barrier would hide whether a point is feasible.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>A step of the main phase is idle if it is shorter than this, or changes the violation by less than this share.</summary>
    private const double Idle = 1e-3;

    /// <summary>A step of a settled restoration is idle if it gains less than this share.</summary>
    private const double SettledIdle = 1e-2;

    /// <summary>
    /// Where no point is feasible, the multipliers grow without end while the steps creep on. A short step at a mean
    /// multiplier beyond this, and this many times that after the first step, ends the main phase. It does so only once,
    /// since a barely feasible problem has such multipliers.
    /// </summary>
    private const double RunawayMultiplier = 1e3, RunawayGrowth = 10, ShortStep = 0.1;

    /// <summary>A restoration that finds no step, or ends in doubt, begins afresh, until there have been this many.</summary>
    private const int MostRestorations = 6;

    /// <summary>The idle steps in a row after which the main phase is stuck, which is how infeasibility shows; and restoration is.</summary>
    private const int MainPatience = 8, RestorationPatience = 3;

    /// <summary>The first restoration hands back once it has cut θ to this share.</summary>
    private const double FirstGain = 1e-3;

    /// <summary>The error within which a point is stationary for the violation.</summary>
    private const double StationaryError = 1e-4;

    /// <summary>A creeping restoration may leave this share of the violation out of its own rows.</summary>
    private const double Unaccounted = 0.05;

    private int _idleSteps;
    private int _restorations;
    private double? _firstMultipliers;

    /// <summary>The share of θ at which restoration hands back. The k-th asks for the first one's to the power k, or the phases could alternate for ever.</summary>
    public double Gain => Math.Pow(FirstGain, _restorations);

    public bool MayRestart => _restorations < MostRestorations;

    /// <summary>
    /// Whether restoration's point is one of least violation. Most of a problem has no bearing on its violation, and there
    /// the last digits come very slowly. So a stationary point also counts if the barrier's gap cannot explain its violation.
    /// </summary>
    public static bool IsLeastViolation(Phase restoration) => restoration.Error(0) <= StationaryError || IsSettled(restoration.Point);

    public void Reset() => (_idleSteps, _restorations, _firstMultipliers) = (0, 0, null);

    public void Enter(Phase phase) => (_idleSteps, _restorations) = (0, _restorations + (phase.Restoring ? 1 : 0));

    /// <summary>Counts a step that the phase has taken, and tells whether it is stuck.</summary>
    public bool IsStuck(Phase phase, in Report before, double length, bool isFeasible)
    {
        var after = phase.Point;
        bool idle = phase.Restoring
            ? IsSettled(after) && IsLevel(before.ElasticObjective, after.ElasticObjective, SettledIdle)
            : length < Idle || IsLevel(before.Violation, after.Violation, Idle);
        _idleSteps = idle && !isFeasible ? _idleSteps + 1 : 0;
        _firstMultipliers ??= after.RowMultiplierSum / phase.Magnification;
        bool runsAway = !phase.Restoring && !isFeasible && _restorations == 0 && length < ShortStep
            && after.RowMultiplierSum > phase.Magnification * Math.Max(RunawayMultiplier * after.RowCount, RunawayGrowth * _firstMultipliers.Value);
        return runsAway || _idleSteps >= (phase.Restoring ? RestorationPatience : MainPatience);
    }

    private static bool IsLevel(double before, double after, double share) => Math.Abs(after - before) <= share * before;

    private static bool IsSettled(in Report point) =>
        point.DualError <= StationaryError && point.GapSum <= point.ElasticObjective && point.PrimalError <= Unaccounted * point.LargestViolation;
}
