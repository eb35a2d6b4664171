using static TwoLevelAdmm.Opf.TableCells;

namespace TwoLevelAdmm.Opf;

/// <summary>Copies of a case's tables in the version 2 layout, with room for a result in their result columns.</summary>
internal sealed class SolvedTables
{
    public SolvedTables(CaseTables input)
    {
        Bus = Widen(input.Bus, BusColumn.Required, BusColumn.Solved);
        Gen = Widen(input.Gen, input.HasCapabilityCurves ? GenColumn.Version2 : GenColumn.Required, GenColumn.Solved);
        Branch = Widen(input.Branch, input.HasAngleLimits ? BranchColumn.Version2 : BranchColumn.Required, BranchColumn.Solved);
        for (int k = 0; k < Branch.Rows && !input.HasAngleLimits; k++)
        {
            (Branch[k, BranchColumn.AngMin], Branch[k, BranchColumn.AngMax]) = (-BranchColumn.NoAngleLimitDeg, BranchColumn.NoAngleLimitDeg);
        }
    }

    public MatlabMatrix Bus { get; }

    public MatlabMatrix Gen { get; }

    public MatlabMatrix Branch { get; }

    /// <summary>Puts a result in, and returns what gives a bus's voltage in it: NaN if it has none.</summary>
    public Func<int, double> Fill(Network network, OpfResult result)
    {
        var buses = result.Buses.ToDictionary(bus => bus.Id);
        double VoltageAt(int bus) => buses.GetValueOrDefault(bus)?.VoltagePu ?? double.NaN;
        FillBuses(network, buses);
        FillGenerators(result, VoltageAt);
        FillBranches(result);
        return VoltageAt;
    }

    private void FillBuses(Network network, Dictionary<int, BusResult> buses)
    {
        for (int k = 0; k < Bus.Rows; k++)
        {
            if (buses.TryGetValue(network.Buses[k].Id, out var bus))
            {
                var row = Bus.Row(k);
                SetState(row, BusColumn.Vm, bus.VoltagePu);
                SetState(row, BusColumn.Va, bus.AngleDeg);
                (row[BusColumn.LamP], row[BusColumn.LamQ]) = (bus.Price, bus.ReactivePrice);
                (row[BusColumn.MuVmin], row[BusColumn.MuVmax]) = (bus.MinVoltageMultiplier, bus.MaxVoltageMultiplier);
            }
        }
    }

    private void FillGenerators(OpfResult result, Func<int, double> voltageAt)
    {
        for (int k = 0; k < Gen.Rows; k++)
        {
            Gen[k, GenColumn.Pg] = Gen[k, GenColumn.Qg] = 0;
        }

        foreach (var unit in result.Generators)
        {
            var row = Gen.Row(unit.Row - 1);
            SetState(row, GenColumn.Pg, unit.Mw);
            SetState(row, GenColumn.Qg, unit.Mvar);
            SetState(row, GenColumn.Vg, voltageAt(unit.Bus));
            (row[GenColumn.MuPmin], row[GenColumn.MuPmax]) = (unit.MinMwMultiplier, unit.MaxMwMultiplier);
            (row[GenColumn.MuQmin], row[GenColumn.MuQmax]) = (unit.MinMvarMultiplier, unit.MaxMvarMultiplier);
        }
    }

    private void FillBranches(OpfResult result)
    {
        foreach (var branch in result.Branches)
        {
            var row = Branch.Row(branch.Row - 1);
            (row[BranchColumn.Pf], row[BranchColumn.Qf]) = (branch.FromMw, branch.FromMvar);
            (row[BranchColumn.Pt], row[BranchColumn.Qt]) = (branch.ToMw, branch.ToMvar);
            (row[BranchColumn.MuSf], row[BranchColumn.MuSt]) = (branch.FromRatingMultiplier, branch.ToRatingMultiplier);
            (row[BranchColumn.MuAngMin], row[BranchColumn.MuAngMax]) = (branch.MinAngleMultiplier, branch.MaxAngleMultiplier);
        }
    }
}
