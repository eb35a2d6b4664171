namespace TwoLevelAdmm.Nlp;

/// <summary>A point as the line search sees it.</summary>
/// <param name="Theta">θ, the constraint violation.</param>
/// <param name="Phi">φ, the barrier objective.</param>
internal readonly record struct Merit(double Theta, double Phi);

/// <summary>The filter's acceptance rules, with the symbols and constants of Wächter and Biegler (2006), section 2.3.</summary>
internal sealed class Filter
{
    private const double GammaTheta = 1e-5;
    private const double GammaPhi = 1e-8;
    private const double GammaAlpha = 0.05;
    private const double EtaPhi = 1e-8;
    private const double STheta = 1.1;
    private const double SPhi = 2.3;

    /// <summary>Differences in φ below this share of it are rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The oldest entry makes way beyond this many, so that the filter never allocates.</summary>
    private const int Capacity = 64;

    private readonly Merit[] _entries = new Merit[Capacity];
    private int _added;
    private double _thetaMax;
    private double _thetaMin;

    public void Start(double theta)
    {
        (_thetaMax, _thetaMin) = (1e4 * Math.Max(1, theta), 1e-4 * Math.Max(1, theta));
        Clear();
    }

    public void Clear() => _added = 0;

    /// <summary>Bars everything that is no better than this point by a margin.</summary>
    public void Add(Merit point) => _entries[_added++ % Capacity] = new((1 - GammaTheta) * point.Theta, point.Phi - (GammaPhi * point.Theta));

    public bool Admits(Merit trial)
    {
        foreach (var entry in _entries.AsSpan(0, Math.Min(_added, Capacity)))
        {
            if (trial.Theta > entry.Theta && !AtMost(trial.Phi, entry.Phi))
            {
                return false;
            }
        }

        return trial.Theta <= _thetaMax;
    }

    /// <summary>Whether a trial improves enough on the current point, the filter's entries aside.</summary>
    public bool Improves(Merit current, Merit trial, double slope, double alpha) =>
        current.Theta <= _thetaMin && Switches(current, slope, alpha)
            ? Armijo(current, trial, slope, alpha)
            : trial.Theta <= (1 - GammaTheta) * current.Theta || AtMost(trial.Phi, current.Phi - (GammaPhi * current.Theta));

    /// <summary>Records an accepted step: the point left behind is barred, unless the step was a descent step for φ.</summary>
    public void Record(Merit current, Merit trial, double slope, double alpha)
    {
        if (!(Switches(current, slope, alpha) && Armijo(current, trial, slope, alpha)))
        {
            Add(current);
        }
    }

    /// <summary>α_min: no shorter step can be expected to pass.</summary>
    public double ShortestStep(Merit current, double slope) => GammaAlpha * (slope >= 0 ? GammaTheta : Math.Min(
        Math.Min(GammaTheta, GammaPhi * current.Theta / -slope),
        current.Theta <= _thetaMin ? Math.Pow(current.Theta, STheta) / Math.Pow(-slope, SPhi) : 1));

    /// <summary>The switching condition: the step promises more in φ than there is to gain in θ.</summary>
    private static bool Switches(Merit current, double slope, double alpha) => slope < 0 && alpha * Math.Pow(-slope, SPhi) > Math.Pow(current.Theta, STheta);

    private static bool Armijo(Merit current, Merit trial, double slope, double alpha) => AtMost(trial.Phi, current.Phi + (EtaPhi * alpha * slope));

    private static bool AtMost(double phi, double limit) => phi - limit <= Rounding * Math.Abs(limit);
}
