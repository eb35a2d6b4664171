using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// The check of branches whose impedance is too small for voltages to tell their flow. The flow that the result states
/// at the from end is taken instead. It must give the voltage and the flow at the to end, and around every loop of
/// such branches the voltage drops must add up to nothing.
/// </summary>
internal sealed class CouplerSweep(MatchedResult matched)
{
    private readonly List<(int Row, int From, int To, double ImpedancePu, Complex Turn, Complex Drop)> _couplers = [];
    private EntryIndex<BranchResult>? _stated;

    public Excess VoltagePu { get; private set; }

    public Excess FlowMva { get; private set; }

    /// <summary>The power into a coupler at its two ends. Null if the result states none, but its voltages can tell.</summary>
    /// <param name="branch">The coupler.</param>
    /// <param name="row">Its row.</param>
    /// <param name="inner">The voltage behind its ideal transformer.</param>
    /// <param name="far">The voltage at its to bus.</param>
    public (Complex FromMva, Complex ToMva)? Visit(Branch branch, int row, Complex inner, Complex far)
    {
        _stated ??= matched.Index(matched.State.Branches, flow => flow.Row, ConstraintSweep.BranchItem);
        Complex z = new(branch.ResistancePu, branch.ReactancePu), half = new Complex(branch.ConductancePu, branch.ChargingPu) / 2;
        if (_stated.Find(row) is not { } stated)
        {
            return z != 0 ? null : throw matched.Misfit($"it has no branch row {row}");
        }

        var fromMva = new Complex(stated.FromMw, stated.FromMvar);
        var current = Complex.Conjugate(fromMva / matched.Network.BaseMva / inner) - (half * inner);
        var arriving = inner - (z * current);
        var toMva = arriving * Complex.Conjugate((half * arriving) - current) * matched.Network.BaseMva;
        VoltagePu = VoltagePu.OrWorse((far - arriving).Magnitude, ConstraintSweep.BranchItem, row);
        FlowMva = FlowMva.OrWorse((toMva - new Complex(stated.ToMw, stated.ToMvar)).Magnitude, ConstraintSweep.BranchItem, row);

        // −ln(1 − u) by its series, since 1 − u would round most of u away.
        var u = z * current / inner;
        _couplers.Add((row, branch.From, branch.To, z.Magnitude, new(Math.Log(branch.TapRatio), double.DegreesToRadians(branch.ShiftDeg)), u + (u * u / 2) + (u * u * u / 3)));
        return (fromMva, toMva);
    }

    /// <summary>Measures each loop by the flow that its longest branch would have to change by. A loop with no impedance at all may share its flow in any way.</summary>
    public void VisitLoops()
    {
        // Each bus's piece so far, and the logarithm of its voltage there: what transformers give, apart from what flows do.
        Dictionary<int, (List<int> Piece, Complex Turn, Complex Drop)> buses = [];
        foreach (var (row, from, to, impedance, turn, drop) in _couplers.OrderBy(coupler => coupler.ImpedancePu))
        {
            buses.TryAdd(from, ([from], 0, 0));
            buses.TryAdd(to, ([to], 0, 0));
            var (near, far) = (buses[from], buses[to]);
            var (openTurn, openDrop) = (near.Turn - far.Turn - turn, near.Drop - far.Drop - drop);
            if (near.Piece == far.Piece)
            {
                FlowMva = FlowMva.OrWorse(impedance == 0 ? 0 : (openTurn + openDrop).Magnitude / impedance * matched.Network.BaseMva, ConstraintSweep.BranchItem, row);
                continue;
            }

            var (kept, moved, sign) = near.Piece.Count >= far.Piece.Count ? (near.Piece, far.Piece, 1) : (far.Piece, near.Piece, -1);
            foreach (int bus in moved)
            {
                buses[bus] = (kept, buses[bus].Turn + (sign * openTurn), buses[bus].Drop + (sign * openDrop));
            }

            kept.AddRange(moved);
        }
    }
}
