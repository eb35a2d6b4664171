using System.Numerics;
using System.Runtime.Intrinsics;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Two buses and the branches that join them. The relaxation needs w = |V|² at both, and c + js = V_from·conj(V_to).
/// Flows are tiny differences of those, so the pair's variables are instead (w_from, p, q, m): the power p + jq that
/// enters the series impedance z of its stiffest branch, and the apparent power m = |z|·|I|² lost there. Everything
/// else is linear in these four, and is given as a vector of coefficients.
/// </summary>
internal sealed class BusPair
{
    private BusPair(GridLink<Branch> stiffest)
    {
        var data = stiffest.Data;
        var z = new Complex(data.ResistancePu, data.ReactancePu);
        var ratio = Complex.FromPolarCoordinates(data.TapRatio, double.DegreesToRadians(data.ShiftDeg));
        double inner = 1 / (data.TapRatio * data.TapRatio);
        (From, To, ImpedancePu, ConeFactor) = (stiffest.From, stiffest.To, z.Magnitude, z.Magnitude / inner);

        // V_from·conj(V_to) = ratio·(w_from/tap² − conj(z)·(p + jq)).
        Complex byP = -ratio * Complex.Conjugate(z), byQ = byP * Complex.ImaginaryOne;
        Cos = Vector256.Create(ratio.Real * inner, byP.Real, byQ.Real, 0);
        Sin = Vector256.Create(ratio.Imaginary * inner, byP.Imaginary, byQ.Imaginary, 0);
        ToSquare = Vector256.Create(inner, -2 * z.Real, -2 * z.Imaginary, z.Magnitude);
    }

    /// <summary>w_from.</summary>
    public static Vector256<double> FromSquare => Vector256.Create(1.0, 0, 0, 0);

    public int From { get; }

    public int To { get; }

    /// <summary>|z|.</summary>
    public double ImpedancePu { get; }

    /// <summary>k in k·(p² + q²)/w_from ≤ m, which is the cone c² + s² ≤ w_from·w_to.</summary>
    public double ConeFactor { get; }

    /// <summary>w_to.</summary>
    public Vector256<double> ToSquare { get; }

    /// <summary>c.</summary>
    public Vector256<double> Cos { get; }

    /// <summary>s.</summary>
    public Vector256<double> Sin { get; }

    public List<GridLink<Branch>> Branches { get; } = [];

    /// <summary>The tightest of the branches' lower limits on θ_from − θ_to.</summary>
    public double MinAngleRadians => double.DegreesToRadians(Branches.Max(branch => branch.From == From ? branch.Data.MinAngleDeg : -branch.Data.MaxAngleDeg));

    public double MaxAngleRadians => double.DegreesToRadians(Branches.Min(branch => branch.From == From ? branch.Data.MaxAngleDeg : -branch.Data.MinAngleDeg));

    /// <summary>A grid's pairs, stiffest first. Voltages cannot tell a coupler's flow, so each has a pair of its own.</summary>
    public static List<BusPair> Of(Grid grid)
    {
        List<BusPair> pairs = [];
        Dictionary<(int, int), BusPair> between = [];
        foreach (var branch in grid.Branches.Where(branch => branch.From != branch.To).OrderByDescending(branch => 1 / branch.Data.ImpedancePu))
        {
            var ends = (Math.Min(branch.From, branch.To), Math.Max(branch.From, branch.To));
            if (!between.TryGetValue(ends, out var pair) || branch.Data.IsCoupler)
            {
                pairs.Add(pair = new(branch));
                between.TryAdd(ends, pair);
            }

            pair.Branches.Add(branch);
        }

        return pairs;
    }

    /// <summary>The power into one of the pair's branches, at one of the pair's buses.</summary>
    public (Vector256<double> Active, Vector256<double> Reactive) PowerInto(GridLink<Branch> branch, int bus)
    {
        if (branch.Data is { IsCoupler: true } data)
        {
            var square = bus == From ? FromSquare / (data.TapRatio * data.TapRatio) : ToSquare;
            double sign = bus == From ? 1 : -1, lost = bus == From || ImpedancePu == 0 ? 0 : 1 / ImpedancePu;
            return (Vector256.Create(0, sign, 0, data.ResistancePu * lost) + (square * (data.ConductancePu / 2)), Vector256.Create(0, 0, sign, data.ReactancePu * lost) - (square * (data.ChargingPu / 2)));
        }

        var flows = new BranchFlows(branch.Data);
        var own = bus == From ? FromSquare : ToSquare;
        var sin = branch.From == From ? Sin : -Sin;
        return bus == branch.From ? (Flow(0), Flow(1)) : (Flow(2), Flow(3));

        Vector256<double> Flow(int lane) => (own * flows.Own[lane]) + (Cos * flows.Cos[lane]) + (sin * flows.Sin[lane]);
    }
}
