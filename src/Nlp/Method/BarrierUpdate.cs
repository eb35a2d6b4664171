namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Chooses μ before each step. It follows the mean complementarity down as fast as the last step's length warrants, and
/// falls at least as fast as Fiacco and McCormick's rule would have it. When steps jam against the limits because μ
/// fell too soon it rises again, a bounded number of times, so that in the end μ only falls.
/// </summary>
internal sealed class BarrierUpdate
{
    /// <summary>κ_ε: a barrier problem counts as solved at this multiple of its μ.</summary>
    private const double Accuracy = 10;

    /// <summary>κ_μ and θ_μ: once it is solved, μ falls to the smaller of κ_μ·μ and μ^θ_μ.</summary>
    private const double LinearFall = 0.2, SuperlinearFall = 1.5;

    /// <summary>Below this mean complementarity, a full step earns a fall that is faster than linear.</summary>
    private const double SmallGap = 1e-3;

    /// <summary>This many steps in a row shorter than this are a jam.</summary>
    private const int JamSteps = 3;
    private const double JamLength = 0.1;

    /// <summary>A jam raises μ to this multiple of the mean complementarity, but the k-th time not above κ_μ^k, lest it cycle.</summary>
    private const double Rise = 10;

    /// <summary>μ does not run ahead of this share of the constraints' violation.</summary>
    private const double Lag = 1e-3;

    private const int MostRises = 10;

    /// <summary>A resumed solve starts at μ = 1 from this worth of violation per limit, and below it μ falls by this power. Both are fitted to changes of load.</summary>
    private const double LargeChange = 0.06, ChangePower = 2.5;

    private double _floor;
    private int _shortSteps;
    private int _rises;

    /// <summary>
    /// The first μ for an old optimum in a changed problem. The more its violation is worth at the mean multiplier, the more
    /// limits will change sides, and from a small μ each of them would cut a step short.
    /// </summary>
    public static double Resuming(in Report point)
    {
        double worth = point.Violation * point.RowMultiplierSum / Math.Max(1, point.RowCount) / Math.Max(1, point.LimitCount);
        return point.LimitCount > 0 ? Math.Min(1, Math.Pow(worth / LargeChange, ChangePower)) : 0;
    }

    public void Reset(double floor) => (_floor, _shortSteps, _rises) = (floor, 0, 0);

    /// <param name="phase">The phase whose μ to set.</param>
    /// <param name="lastLength">The shorter of the last step's primal and dual lengths; null before a phase's first step.</param>
    /// <param name="stuck">Whether the last step was too small to change the point.</param>
    public void Apply(Phase phase, double? lastLength, bool stuck)
    {
        double mu = phase.Mu, floor = phase.Restoring ? Math.Min(_floor, RestorationRules.Tolerance / 2) : _floor;
        if (lastLength is { } length && phase.Point.LimitCount > 0)
        {
            double gap = phase.Point.GapSum / phase.Point.LimitCount;
            double wanted = gap * Math.Max(LinearFall * Math.Min(1, Math.Pow(gap / SmallGap, 0.3)), (1 - length) * (1 - length));
            wanted = Math.Max(wanted, Lag * Math.Min(1, phase.Point.PrimalError));
            _shortSteps = length < JamLength ? _shortSteps + 1 : 0;
            double raised = Math.Min(Rise * gap, Math.Pow(LinearFall, _rises));
            if (_shortSteps >= JamSteps && _rises < MostRises && raised > 2 * mu)
            {
                (mu, _shortSteps) = (raised, 0);
                _rises++;
            }
            else if (wanted < 0.9 * mu && (_rises == 0 || length > 0.5))
            {
                mu = Math.Max(floor, wanted);
            }
        }

        for (; mu > floor && (stuck || phase.Error(mu) <= Accuracy * Math.Min(mu, 0.1)); stuck = false)
        {
            mu = Math.Max(floor, Math.Min(LinearFall * mu, Math.Pow(mu, SuperlinearFall)));
        }

        if (mu != phase.Mu)
        {
            phase.Mu = mu;
            phase.Filter.Clear();
        }
    }
}
