using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// The intact network within its windows, with no cost and no imbalance, in which an outage can be imitated without a
/// change to the pattern or to the kind of any limit. So one analysis serves all contingencies. A lost branch has no
/// admittance, and a lost unit a tiny range around zero. A piece that is cut off hangs on by one branch, and draws nothing.
/// </summary>
internal sealed class SwitchedProblem(StateSet set, AcModel model, double[] dispatch) : WindowedProblem(set, 0, model, dispatch)
{
    /// <summary>Half the range of a lost unit, and a limit that never binds; both in per unit.</summary>
    private const double Tiny = 1e-10, Wide = 1e3;

    private static readonly BranchFlows PlainLine = new(new(0, 1) { ReactancePu = 0.1 });

    private readonly (double Mw, double Mvar)[] _shunts = model.Grid.Shunts();
    private Outage? _outage;
    private int[] _affected = [];

    /// <summary>Undoes the last outage, and imitates another. It cannot imitate the loss of a coupler, whose flows are variables.</summary>
    public bool TryImitate(Outage outage)
    {
        var (branches, mva) = (Model.Grid.Branches, Model.Grid.BaseMva);
        int[] affected = [.. outage.Buses is [] ? outage.Branches : outage.Branches.Union(Enumerable.Range(0, branches.Length).Where(k => outage.CutsOff(branches[k].From)))];
        if (Array.Exists(affected, k => branches[k].Data.IsCoupler))
        {
            return false;
        }

        foreach (int k in _affected)
        {
            Model.SetFlows(k, new(branches[k].Data));
            Array.ForEach([branches[k].From, branches[k].To], bus => Model.ShuntOf(bus) = (_shunts[bus].Mw / mva, _shunts[bus].Mvar / mva));
        }

        (_outage, _affected) = (outage, affected);
        foreach (int k in _affected)
        {
            Model.SetFlows(k, outage.Branches.Contains(k) && !outage.Bridges.Contains(k) ? default : PlainLine);
            Remove(branches[k].From, branches[k].Data.FromShunt);
            Remove(branches[k].To, branches[k].Data.ToShunt);
        }

        return true;

        void Remove(int bus, BusShunt? lost)
        {
            ref var shunt = ref Model.ShuntOf(bus);
            shunt = outage.CutsOff(bus) ? default : lost is null ? shunt : (shunt.G - (lost.Mw / mva), shunt.B - (lost.Mvar / mva));
        }
    }

    /// <summary>The ties' values at x, with NaN for the units that the outage takes.</summary>
    public double[] OutputsLeft(double[] x)
    {
        var lost = Model.Grid.Units.Where(unit => _outage?.Takes(unit) == true).Select(unit => unit.Row).ToHashSet();
        return [.. Set.Ties.Zip(TieValues(x), (tie, value) => lost.Contains(tie.Row) ? double.NaN : value)];
    }

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        base.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        for (int k = 0; k < Model.Grid.Units.Length; k++)
        {
            bool isLost = _outage?.Takes(Model.Grid.Units[k]) == true;
            for (int variable = Model.Injections.UnitPower(k), end = variable + 2; variable < end; variable++)
            {
                ref double lower = ref variableLower[variable], upper = ref variableUpper[variable];
                (lower, upper) = !isLost ? (Math.Max(lower, Math.Min(upper, 0) - Wide), Math.Min(upper, Math.Max(lower, 0) + Wide))
                    : ScaledProblem.AreEqualLimits(lower, upper) ? (0, 0)
                    : (-Tiny, Tiny);
            }
        }

        foreach (int bus in _outage?.Buses ?? [])
        {
            constraintLower[ActiveRow(bus)] = constraintUpper[ActiveRow(bus)] = constraintLower[ReactiveRow(bus)] = constraintUpper[ReactiveRow(bus)] = 0;
            (variableLower[Magnitude(bus)], variableUpper[Magnitude(bus)]) = (0.5, 1.5);
        }

        foreach (int row in _affected.Select(k => Model.Layout.Branches[k].AngleRow).Where(row => row >= 0))
        {
            (constraintLower[row], constraintUpper[row]) = (-Wide, Wide);
        }
    }
}
