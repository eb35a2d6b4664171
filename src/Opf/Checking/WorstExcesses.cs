namespace TwoLevelAdmm.Opf;

/// <summary>The worst violation of each kind over the states seen so far, and where each is.</summary>
internal sealed class WorstExcesses
{
    public Excess BalanceMw { get; private set; }

    public Excess VoltagePu { get; private set; }

    public Excess GenerationMw { get; private set; }

    public Excess FlowMva { get; private set; }

    public Excess AngleDeg { get; private set; }

    /// <summary>In MW, MVAr, MVA or MWh.</summary>
    public Excess StorageMw { get; private set; }

    /// <summary>Over a redispatch window or a ramp.</summary>
    public Excess MovementMw { get; private set; }

    public void Add(ConstraintSweep sweep, string? where)
    {
        BalanceMw = BalanceMw.OrWorse(sweep.BalanceMw, where);
        VoltagePu = VoltagePu.OrWorse(sweep.VoltagePu, where);
        GenerationMw = GenerationMw.OrWorse(sweep.GenerationMw, where);
        FlowMva = FlowMva.OrWorse(sweep.FlowMva, where);
        AngleDeg = AngleDeg.OrWorse(sweep.AngleDeg, where);
        StorageMw = StorageMw.OrWorse(sweep.StorageMw, where);
    }

    /// <summary>Measures how far each unit has moved from another state, against how far the unit of that row may.</summary>
    public void AddMovement(StateResult before, MatchedResult after, Func<int, double> reachMw, string where)
    {
        double[] beforeMw = new double[after.Network.Generators.Count + 1];
        Array.Fill(beforeMw, double.NaN);
        foreach (var unit in before.Generators)
        {
            if ((uint)unit.Row < beforeMw.Length)
            {
                beforeMw[unit.Row] = unit.Mw;
            }
        }

        Excess worst = default;
        foreach (var (_, output) in after.Units)
        {
            worst = worst.OrWorse(Math.Abs(output.Mw - beforeMw[output.Row]) - reachMw(output.Row), ConstraintSweep.UnitItem, output.Row);
        }

        MovementMw = MovementMw.OrWorse(worst, where);
    }

    /// <summary>Measures how far each store ends from the energy that it has in a network.</summary>
    public void AddEnergyChange(Network first, MatchedResult last, string? where)
    {
        foreach (var (store, use) in last.Stores)
        {
            double changeMwh = ConstraintSweep.EnergyAfterMwh(store, use, last.Network.PeriodHours) - first.Storage[use.Row - 1].EnergyMwh;
            StorageMw = StorageMw.OrWorse(default(Excess).OrWorse(Math.Abs(changeMwh), ConstraintSweep.StoreItem, use.Row), where);
        }
    }

    public Violation ToViolation() => new()
    {
        BalanceMw = BalanceMw.Size,
        VoltagePu = VoltagePu.Size,
        GenerationMw = Math.Max(GenerationMw.Size, Math.Max(StorageMw.Size, MovementMw.Size)),
        FlowMva = FlowMva.Size,
        AngleDeg = AngleDeg.Size,
    };
}
