using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;
using static TwoLevelAdmm.Opf.ResultField;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Stores of energy, over a period of h hours. With P + jQ what one gives its bus, q its converter's output, c and d its
/// charging and discharging power, and ℓ the square of its current:
/// <code>
/// P + r·ℓ + c − d = −active loss         E_end − E_start − h·(η_c·c − d/η_d) = 0
/// Q + x·ℓ − q = −reactive loss           ℓ − (P² + Q²)/|V|² = 0, or ≥ 0 in a relaxation
/// (P² + Q²)/(2·rating) ≤ rating/2
/// </code>
/// Energies are in per unit hours. E_start is a variable whose limits fix it, so that a schedule can free it.
/// </summary>
internal sealed class Stores : Equipment<Store, StoreResult>
{
    /// <summary>The places of a store's variables, and their number.</summary>
    private const int P = 0, Q = 1, Converter = 2, Charge = 3, Discharge = 4, Current = 5, EnergyBefore = 6, EnergyAfter = 7, Width = 8;

    /// <summary>The places of its rows, and their number.</summary>
    private const int ActiveSum = 0, ReactiveSum = 1, EnergySum = 2, CurrentRow = 3, Height = 5;

    /// <summary>Less, in per unit, is the barrier's doing: it keeps both powers just off zero.</summary>
    private const double LeastSimultaneous = 1e-4;

    public override string Noun => "store";

    public override bool IsLink => false;

    public override bool IsAlwaysWritten => false;

    public override string SourceName => "storage";

    public override ResultShape<StoreResult> Shape { get; } = new(
        "storage",
        [ResultField.Key("row"), ResultField.Key("bus"), Required("chargeMw"), Required("dischargeMw"), Required("pMw"), Required("qMvar"), Required("energyMwh"), new("energyValue")],
        store => [store.Row, store.Bus, store.ChargeMw, store.DischargeMw, store.Mw, store.Mvar, store.EnergyMwh, store.EnergyValue],
        row => new() { Row = (int)row[0], Bus = (int)row[1], ChargeMw = row[2], DischargeMw = row[3], Mw = row[4], Mvar = row[5], EnergyMwh = row[6], EnergyValue = row[7] });

    /// <summary>The stores that charge and discharge at once in a state.</summary>
    public static IEnumerable<StoreResult> Simultaneous(StateResult state, double baseMva) =>
        state.Storage.Where(store => Math.Min(store.ChargeMw, store.DischargeMw) > LeastSimultaneous * baseMva);

    /// <summary>What to tell the user of such a store, and when it is so, as in " in period 3".</summary>
    public static string WarningOf(StoreResult store, string when = "") => FormattableString.Invariant(
        $"Store row {store.Row} (at bus {store.Bus}) charges {store.ChargeMw:0.###} MW and discharges {store.DischargeMw:0.###} MW at once{when}. That wastes energy, which costs nothing only where its price is not above zero.");

    /// <summary>The variable for a store's energy at the start of the period.</summary>
    public int StartEnergy(Injections model, int store) => First(model, store) + EnergyBefore;

    /// <summary>The variable for its energy at the end.</summary>
    public int EndEnergy(Injections model, int store) => First(model, store) + EnergyAfter;

    public override int CountIn(Network network) => network.Storage.Count;

    public override GridLink<Store>[] Items(Grid grid) => Array.ConvertAll(grid.Stores, store => new GridLink<Store>(store.Data, store.Row, store.Bus, store.Bus));

    public override Grid With(Grid grid, GridLink<Store>[] items) => grid with { Stores = Array.ConvertAll(items, item => new GridStore(item.Data, item.Row, item.From)) };

    public override (bool InService, int From, int To) Wiring(Store item) => (item.InService, item.Bus, item.Bus);

    public override void AddVariables(Injections model)
    {
        foreach (var (store, _, bus) in model.Grid.Stores)
        {
            model.Inject(ActiveRow(bus), 1, model.AddVariable(Interval.All));
            model.Inject(ReactiveRow(bus), 1, model.AddVariable(Interval.All));
            model.AddVariable(new(store.MinMvar, store.MaxMvar));
            model.AddVariable(new(0, store.MaxChargeMw));
            model.AddVariable(new(0, store.MaxDischargeMw));
            model.AddVariable(HasImpedance(store) ? Interval.All : default);
            model.AddVariable(Interval.Exactly(store.EnergyMwh));
            model.AddVariable(model.Asked.KeepEnergy ? Interval.Exactly(store.EnergyMwh) : new(0, store.CapacityMwh));
        }
    }

    public override void AddRows(Injections model)
    {
        var (mva, hours) = (model.Grid.BaseMva, model.Grid.Hours);
        foreach (var (k, (store, _, bus)) in model.Grid.Stores.Index())
        {
            int at = First(model, k);
            int active = model.AddRow(Interval.Exactly(-store.LossMw / mva), (at + P, 1), (at + Current, store.ResistancePu), (at + Charge, 1), (at + Discharge, -1));
            int reactive = model.AddRow(Interval.Exactly(-store.LossMvar / mva), (at + Q, 1), (at + Current, store.ReactancePu), (at + Converter, -1));
            int energy = model.AddRow(
                Interval.Exactly(0), (at + EnergyAfter, 1), (at + EnergyBefore, -1), (at + Charge, -hours * store.ChargeEfficiency), (at + Discharge, hours / store.DischargeEfficiency));
            int current = model.AddRow(!HasImpedance(store) ? Interval.All : model.Frame.Form == VoltageForm.Square ? Interval.NotNegative : Interval.Exactly(0), (at + Current, 1));
            int rating = model.AddRow(Interval.UpTo(store.RatingMva / mva / 2));
            model.AddGroup(new([at + P, at + Q], [active, reactive]));
            model.AddGroup(new([at + Charge, at + Discharge], [energy]));
            if (HasImpedance(store))
            {
                model.AddCurved(point => point.PowerSquare * point.VoltageSquare.Inverse, bus, at + P, (current, -1));
                model.AddGroup(new([at + Current], [current]));
            }

            if (double.IsFinite(store.RatingMva))
            {
                model.AddCurved(point => point.PowerSquare, -1, at + P, (rating, mva / store.RatingMva / 2));
            }

            if (model.Asked.CountsLosses)
            {
                model.Costs.Add(at + Charge, [-mva, 0]);
                model.Costs.Add(at + Discharge, [mva, 0]);
            }
        }
    }

    public override void Start(Injections model, Func<int, double> shareOfIsland, double[] x, double[] injections)
    {
        foreach (var (k, store) in model.Grid.Stores.Index())
        {
            x[StartEnergy(model, k)] = x[EndEnergy(model, k)] = store.Data.EnergyMwh / model.Grid.BaseMva;
        }
    }

    public override GridResult Read(Injections model, PrimalDualPoint point, GridResult result)
    {
        double[] x = point.Variables;
        double mva = model.Grid.BaseMva;
        return result with { Storage = [.. model.Grid.Stores.Select((store, k) => Use(store.Data, store.Row, First(model, k), model.FirstRow(this) + (Height * k)))] };

        StoreResult Use(Store store, int row, int at, int rows)
        {
            // Taking c off the charge and η·c off the discharge keeps the energy, to which a long schedule adds every error.
            // That clears what the solver leaves below zero. Without losses it clears the smaller power too, which is arbitrary.
            double roundTrip = store.ChargeEfficiency * store.DischargeEfficiency, both = Math.Min(x[at + Charge], x[at + Discharge] / roundTrip);
            both = roundTrip == 1 ? both : Math.Min(both, 0);
            return new()
            {
                Row = row,
                Bus = store.Bus,
                ChargeMw = (x[at + Charge] - both) * mva,
                DischargeMw = Math.Max(x[at + Discharge] - (roundTrip * both), 0) * mva,
                Mw = x[at + P] * mva,
                Mvar = x[at + Q] * mva,
                EnergyMwh = Math.Clamp(x[at + EnergyAfter] * mva, 0, store.CapacityMwh),
                EnergyValue = point.ConstraintMultipliers[rows + EnergySum] * model.Grid.Hours / mva,
            };
        }
    }

    /// <summary>A result holds few of a store's multipliers. The rest follow from its bus's prices and the value of its energy.</summary>
    public override void Write(Injections model, EarlierResult earlier, PrimalDualPoint point)
    {
        double[] x = point.Variables, y = point.ConstraintMultipliers;
        var (mva, hours) = (model.Grid.BaseMva, model.Grid.Hours);
        Start(model, _ => 0, x, []);
        foreach (var (k, (store, _, _, _), use) in Matched(model.Grid, earlier))
        {
            var (at, rows, bus) = (First(model, k), model.FirstRow(this) + (Height * k), earlier.Buses[store.Bus]);
            double current = HasImpedance(store) ? EarlierResult.Known(((use.Mw * use.Mw) + (use.Mvar * use.Mvar)) / (mva * bus.VoltagePu * bus.VoltagePu)) : 0;
            Set(model, point, at + P, use.Mw, 0);
            Set(model, point, at + Q, use.Mvar, 0);
            Set(model, point, at + Converter, use.Mvar + store.LossMvar + (store.ReactancePu * current), bus.ReactivePrice);
            Set(model, point, at + Charge, use.ChargeMw, ChargeWorth(store, use, bus));
            Set(model, point, at + Discharge, use.DischargeMw, DischargeWorth(store, use, bus));
            Set(model, point, at + Current, current, 0);
            Set(model, point, at + EnergyBefore, use.EnergyMwh - (hours * ((store.ChargeEfficiency * use.ChargeMw) - (use.DischargeMw / store.DischargeEfficiency))), use.EnergyValue / hours);
            Set(model, point, at + EnergyAfter, use.EnergyMwh, -use.EnergyValue / hours);
            (y[rows + ActiveSum], y[rows + ReactiveSum]) = earlier.PricesAt(store.Bus, mva);
            y[rows + EnergySum] = EarlierResult.Known(use.EnergyValue) * mva / hours;
            y[rows + CurrentRow] = -(store.ResistancePu * y[rows + ActiveSum]) - (store.ReactancePu * y[rows + ReactiveSum]);
        }
    }

    public override IEnumerable<(int Row, double Value)> ObjectiveTerms(Grid grid, StateResult state, OpfObjective objective) =>
        objective == OpfObjective.Losses ? state.Storage.Select(use => (use.Row, use.DischargeMw - use.ChargeMw)) : [];

    /// <summary>By the limits on power alone, which hold in any period.</summary>
    public override IEnumerable<(int Bus, Interval Mw, Interval Mvar)> Ranges(Grid grid, int[] groupOf)
    {
        foreach (var (store, _, bus) in grid.Stores)
        {
            yield return (bus, Given(new(-store.MaxChargeMw, store.MaxDischargeMw), store.LossMw, store.ResistancePu), Given(new(store.MinMvar, store.MaxMvar), store.LossMvar, store.ReactancePu));

            Interval Given(Interval inner, double loss, double impedance)
            {
                var (least, most) = inner + Interval.Exactly(-loss) + (Interval.NotNegative * -impedance);
                return new(Math.Max(least, -store.RatingMva), Math.Min(most, store.RatingMva));
            }
        }
    }

    public override IEnumerable<SolvedItem> Survey(Grid grid, EarlierResult point)
    {
        foreach (var (_, (store, row, at, _), use) in Matched(grid, point))
        {
            var bus = point.Buses[store.Bus];
            yield return new("Store", new(row, at, at), new(use.Mw, use.Mvar), 0,
            [
                new(Measure.Active, "charge at", at, use.ChargeMw, Interval.UpTo(store.MaxChargeMw), 0, Above(ChargeWorth(store, use, bus))),
                new(Measure.Active, "discharge at", at, use.DischargeMw, Interval.UpTo(store.MaxDischargeMw), 0, Above(DischargeWorth(store, use, bus))),
                new(Measure.Energy, "hold", at, use.EnergyMwh, new(0, store.CapacityMwh), Above(use.EnergyValue), Below(use.EnergyValue)),
                new(Measure.Rating, "give", at, double.Hypot(use.Mw, use.Mvar), Interval.UpTo(store.RatingMva), 0, RatingWorth(store, use, bus)),
            ]);
        }
    }

    protected override IReadOnlyList<StoreResult> Results(StateResult state) => state.Storage;

    protected override StateResult With(StateResult state, IReadOnlyList<StoreResult> results) => state with { Storage = results };

    protected override Network With(Network network, Store[] items) => network with { Storage = items };

    protected override int RowOf(StoreResult result) => result.Row;

    private static bool HasImpedance(Store store) => store.ResistancePu != 0 || store.ReactancePu != 0;

    /// <summary>The saving from charging one more MW, leaving the impedance and the rating aside.</summary>
    private static double ChargeWorth(Store store, StoreResult use, BusResult bus) => (store.ChargeEfficiency * use.EnergyValue) - bus.Price;

    private static double DischargeWorth(Store store, StoreResult use, BusResult bus) => bus.Price - (use.EnergyValue / store.DischargeEfficiency);

    /// <summary>The saving from one more MVA at the same power factor.</summary>
    private static double RatingWorth(Store store, StoreResult use, BusResult bus) => Above(EarlierResult.Known(
        ((use.Mw * (use.Mw > 0 ? DischargeWorth(store, use, bus) : -ChargeWorth(store, use, bus))) + (use.Mvar * bus.ReactivePrice)) / double.Hypot(use.Mw, use.Mvar)));

    private int First(Injections model, int store) => model.FirstVariable(this) + (Width * store);
}
