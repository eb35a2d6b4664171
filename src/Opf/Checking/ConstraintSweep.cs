using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>One pass over every constraint of a network, in complex arithmetic and the user's units.</summary>
internal sealed class ConstraintSweep
{
    public const string BusItem = "bus";
    public const string UnitItem = "generator row";
    public const string BranchItem = "branch row";
    public const string StoreItem = "store row";

    /// <summary>Imbalance at a bus counts as none up to this.</summary>
    private const double LeastImbalancePu = 1e-6;
    private const string DcLineItem = "DC line row";

    private readonly MatchedResult _matched;
    private readonly Complex[] _voltagePu;

    // What enters each bus less what leaves it.
    private readonly Complex[] _surplusMva;

    /// <param name="matched">The network and its result.</param>
    /// <param name="balancedBuses">How many of the first buses must balance; null for all. A region lists the far ends of its tie-lines after them.</param>
    /// <param name="isSoft">Whether imbalance is priced. A bus's mismatch is then what the shortfall that it states does not explain.</param>
    public ConstraintSweep(MatchedResult matched, int? balancedBuses = null, bool isSoft = false)
    {
        _matched = matched;
        _voltagePu = new Complex[matched.Buses.Count];
        _surplusMva = new Complex[matched.Buses.Count];
        VisitBuses();
        VisitUnits();
        VisitDcLines();
        VisitStores();
        VisitBranches();
        double leastImbalanceMw = LeastImbalancePu * matched.Network.BaseMva;
        for (int place = 0; place < (balancedBuses ?? _surplusMva.Length); place++)
        {
            var (bus, solved) = matched.Buses[place];
            var surplus = _surplusMva[place];
            if (isSoft)
            {
                ImbalanceMw += SizeAbove(surplus.Real, leastImbalanceMw) + SizeAbove(surplus.Imaginary, leastImbalanceMw);
                surplus += new Complex(solved.ShortMw, solved.ShortMvar);
            }

            BalanceMw = BalanceMw.OrWorse(Math.Max(Math.Abs(surplus.Real), Math.Abs(surplus.Imaginary)), BusItem, bus.Id);
        }
    }

    /// <summary>The sizes of the buses' active and reactive imbalance, added up; zero unless it is priced.</summary>
    public double ImbalanceMw { get; }

    public Excess BalanceMw { get; }

    public Excess VoltagePu { get; private set; }

    public Excess GenerationMw { get; private set; }

    /// <summary>In MW, MVAr, MVA or MWh.</summary>
    public Excess StorageMw { get; private set; }

    public Excess FlowMva { get; private set; }

    public Excess AngleDeg { get; private set; }

    /// <summary>The reactive output that a unit's limits and capability curve allow at an active output.</summary>
    public static (double LeastMvar, double GreatestMvar) ReactiveRange(Generator unit, double mw)
    {
        if (unit.Capability is not { } curve)
        {
            return (unit.MinMvar, unit.MaxMvar);
        }

        double share = (mw - curve.FirstMw) / (curve.SecondMw - curve.FirstMw);
        return (
            Math.Max(unit.MinMvar, Interpolate(curve.FirstMinMvar, curve.SecondMinMvar, share)),
            Math.Min(unit.MaxMvar, Interpolate(curve.FirstMaxMvar, curve.SecondMaxMvar, share)));
    }

    /// <summary>The energy that a store holds after it has been used for some hours.</summary>
    public static double EnergyAfterMwh(Store store, StoreResult use, double hours) =>
        store.EnergyMwh + (hours * ((store.ChargeEfficiency * use.ChargeMw) - (use.DischargeMw / store.DischargeEfficiency)));

    public Violation ToViolation() => new()
    {
        BalanceMw = BalanceMw.Size,
        VoltagePu = VoltagePu.Size,
        GenerationMw = Math.Max(GenerationMw.Size, StorageMw.Size),
        FlowMva = FlowMva.Size,
        AngleDeg = AngleDeg.Size,
    };

    private void VisitBuses()
    {
        for (int place = 0; place < _voltagePu.Length; place++)
        {
            var (bus, solved) = _matched.Buses[place];
            double magnitude = solved.VoltagePu;
            _voltagePu[place] = Complex.FromPolarCoordinates(magnitude, double.DegreesToRadians(solved.AngleDeg));
            _surplusMva[place] = -new Complex(bus.LoadMw, bus.LoadMvar) - (new Complex(bus.ShuntMw, -bus.ShuntMvar) * (magnitude * magnitude));
            VoltagePu = VoltagePu.OrWorse(Outside(magnitude, bus.MinVoltagePu, bus.MaxVoltagePu), BusItem, bus.Id);
        }
    }

    private void VisitUnits()
    {
        foreach (var (unit, solved) in _matched.Units)
        {
            _surplusMva[_matched.PlaceOf(unit.Bus)] += new Complex(solved.Mw, solved.Mvar);
            var (leastMvar, greatestMvar) = ReactiveRange(unit, solved.Mw);
            double excess = Math.Max(Outside(solved.Mw, unit.MinMw, unit.MaxMw), Outside(solved.Mvar, leastMvar, greatestMvar));
            if (unit.LoadPowerRatio is { } ratio)
            {
                excess = Math.Max(excess, Math.Abs(solved.Mvar - (ratio * solved.Mw)));
            }

            GenerationMw = GenerationMw.OrWorse(excess, UnitItem, solved.Row);
        }
    }

    private void VisitDcLines()
    {
        foreach (var (link, solved) in _matched.DcLines)
        {
            _surplusMva[_matched.PlaceOf(link.From)] += new Complex(-solved.FromMw, solved.FromMvar);
            _surplusMva[_matched.PlaceOf(link.To)] += new Complex(solved.ToMw, solved.ToMvar);
            double deliveredMw = solved.FromMw - link.LossMw - (link.LossFactor * solved.FromMw);
            GenerationMw = GenerationMw
                .OrWorse(Math.Abs(solved.ToMw - deliveredMw), DcLineItem, solved.Row)
                .OrWorse(Outside(solved.FromMw, link.MinMw, link.MaxMw), DcLineItem, solved.Row)
                .OrWorse(Outside(solved.FromMvar, link.MinFromMvar, link.MaxFromMvar), DcLineItem, solved.Row)
                .OrWorse(Outside(solved.ToMvar, link.MinToMvar, link.MaxToMvar), DcLineItem, solved.Row);
        }
    }

    private void VisitStores()
    {
        foreach (var (store, use) in _matched.Stores)
        {
            int place = _matched.PlaceOf(store.Bus);
            var given = new Complex(use.Mw, use.Mvar);
            _surplusMva[place] += given;

            // Behind its impedance and its constant losses stands the converter.
            double currentSquared = Math.Pow(given.Magnitude / _voltagePu[place].Magnitude, 2) / _matched.Network.BaseMva;
            var converted = given + new Complex(store.LossMw, store.LossMvar) + (new Complex(store.ResistancePu, store.ReactancePu) * currentSquared);
            double energyMwh = EnergyAfterMwh(store, use, _matched.Network.PeriodHours);
            StorageMw = StorageMw
                .OrWorse(Math.Abs(use.DischargeMw - use.ChargeMw - converted.Real), StoreItem, use.Row)
                .OrWorse(Outside(converted.Imaginary, store.MinMvar, store.MaxMvar), StoreItem, use.Row)
                .OrWorse(Outside(use.ChargeMw, 0, store.MaxChargeMw), StoreItem, use.Row)
                .OrWorse(Outside(use.DischargeMw, 0, store.MaxDischargeMw), StoreItem, use.Row)
                .OrWorse(given.Magnitude - store.RatingMva, StoreItem, use.Row)
                .OrWorse(Outside(energyMwh, 0, store.CapacityMwh), StoreItem, use.Row)
                .OrWorse(Math.Abs(use.EnergyMwh - energyMwh), StoreItem, use.Row);
        }
    }

    private void VisitBranches()
    {
        var (branches, couplers) = (_matched.Network.Branches, new CouplerSweep(_matched));
        for (int row = 1; row <= branches.Count; row++)
        {
            var branch = branches[row - 1];
            var (from, to) = (_matched.PlaceOf(branch.From), _matched.PlaceOf(branch.To));
            if (!branch.InService || from < 0 || to < 0)
            {
                continue;
            }

            // The ideal transformer passes power unchanged, so the from end's flow is the one on its inner side.
            var inner = branch is { TapRatio: 1, ShiftDeg: 0 } ? _voltagePu[from] : _voltagePu[from] / Complex.FromPolarCoordinates(branch.TapRatio, double.DegreesToRadians(branch.ShiftDeg));
            var (fromMva, toMva) = (branch.IsCoupler ? couplers.Visit(branch, row, inner, _voltagePu[to]) : null)
                ?? (FlowIntoSectionMva(branch, inner, _voltagePu[to]), FlowIntoSectionMva(branch, _voltagePu[to], inner));
            _surplusMva[from] -= fromMva + DrawnMva(branch.FromShunt, from);
            _surplusMva[to] -= toMva + DrawnMva(branch.ToShunt, to);
            FlowMva = FlowMva.OrWorse(Math.Max(fromMva.Magnitude, toMva.Magnitude) - branch.RatingMva, BranchItem, row);

            double differenceDeg = _matched.Buses[from].Solved.AngleDeg - _matched.Buses[to].Solved.AngleDeg;
            AngleDeg = AngleDeg.OrWorse(AngleExcessDeg(branch, differenceDeg), BranchItem, row);
        }

        couplers.VisitLoops();
        VoltagePu = VoltagePu.OrWorse(couplers.VoltagePu.Size, BranchItem, couplers.VoltagePu.Number);
        FlowMva = FlowMva.OrWorse(couplers.FlowMva.Size, BranchItem, couplers.FlowMva.Number);
    }

    private Complex DrawnMva(BusShunt? shunt, int place) => shunt is null ? 0 : new Complex(shunt.Mw, -shunt.Mvar) * Math.Pow(_voltagePu[place].Magnitude, 2);

    private Complex FlowIntoSectionMva(Branch branch, Complex near, Complex far)
    {
        var series = near == far ? 0 : (near - far) / new Complex(branch.ResistancePu, branch.ReactancePu);
        var current = series + (near * new Complex(branch.ConductancePu / 2, branch.ChargingPu / 2));
        return near * Complex.Conjugate(current) * _matched.Network.BaseMva;
    }

    // Whole turns do not change a voltage, so they break no limit.
    private static double AngleExcessDeg(Branch branch, double differenceDeg)
    {
        double excess = Outside(differenceDeg, branch.MinAngleDeg, branch.MaxAngleDeg);
        return excess <= 0 ? excess : Math.Min(excess, Outside(Math.IEEERemainder(differenceDeg, 360), branch.MinAngleDeg, branch.MaxAngleDeg));
    }

    private static double SizeAbove(double value, double least) => Math.Abs(value) <= least ? 0 : Math.Abs(value);

    // Equal ends may be infinite, and then their difference is no number.
    private static double Interpolate(double first, double second, double share) => first == second ? first : first + (share * (second - first));

    /// <summary>How far a value lies outside its limits; not positive if it is inside. Math.Max passes a NaN on.</summary>
    private static double Outside(double value, double least, double greatest) => Math.Max(least - value, value - greatest);
}
