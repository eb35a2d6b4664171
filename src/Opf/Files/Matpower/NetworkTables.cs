using static TwoLevelAdmm.Opf.TableCells;

namespace TwoLevelAdmm.Opf;

/// <summary>Lays a network out as MATPOWER's tables: the inverse of <see cref="NetworkReader"/>.</summary>
internal static class NetworkTables
{
    /// <summary>Stands for a limit of zero, which the format would take as no limit.</summary>
    private const double NearlyZero = 1e-9;

    /// <summary>The tables of a network, with its stored state if it has one. The shunts at branches' ends become those of their buses.</summary>
    public static CaseTables Of(Network network, StoredState? stored = null)
    {
        var generatorBuses = network.Generators.Where(unit => unit.InService).Select(unit => unit.Bus).ToHashSet();
        var buses = Table(network.Buses, BusColumn.Required, (bus, row) => Write(bus, generatorBuses.Contains(bus.Id), row));
        var units = Table(network.Generators, GenColumn.Version2, (unit, row) => Write(unit, network.BaseMva, row));
        stored?.Fill(buses, units);
        FoldShunts(network, buses, branch => (branch.FromShunt, branch.ToShunt));

        var fields = new MatlabStruct();
        fields.Set("version", new MatlabText("2"));
        fields.Set("baseMVA", MatlabMatrix.Scalar(network.BaseMva));
        fields.Set("bus", buses);
        fields.Set("gen", units);
        fields.Set("branch", Table(network.Branches, BranchColumn.Version2, Write));
        SetCosts(network, fields);
        if (network.Branches.Any(branch => branch.ConductancePu != 0))
        {
            fields.Set("branch_g", Table(network.Branches, 1, (branch, row) => row[0] = branch.ConductancePu));
        }

        var voltages = network.Buses.Select((bus, k) => (bus.Id, buses[k, BusColumn.Vm])).ToDictionary();
        Array.ForEach(DeviceTable.All, kind => kind.Write(network, fields, bus => voltages.GetValueOrDefault(bus, 1)));
        if (network.Buses.Any(bus => bus.Name is not null))
        {
            fields.Set("bus_name", Names([.. network.Buses.Select(bus => bus.Name)]));
        }

        Identifiers.Write(network, fields);
        return new(fields);
    }

    /// <summary>The format has costs for every unit or for none, and a missing cost must not turn into free power.</summary>
    public static void SetCosts(Network network, MatlabStruct fields)
    {
        var droppedBuses = network.Buses.Where(bus => !bus.InService).Select(bus => bus.Id).ToHashSet();
        if (network.Generators.All(unit => unit.Cost is not null || !unit.InService || droppedBuses.Contains(unit.Bus)))
        {
            var reactive = network.Generators.Any(unit => unit.ReactiveCost is not null) ? network.Generators.Select(unit => unit.ReactiveCost) : [];
            fields.Set("gencost", CostRows.Of([.. network.Generators.Select(unit => unit.Cost), .. reactive]));
        }
    }

    /// <summary>Adds to the bus table a shunt at each end of every branch in service.</summary>
    public static void FoldShunts(Network network, MatlabMatrix buses, Func<Branch, (BusShunt? From, BusShunt? To)> shuntsOf)
    {
        var rowOf = network.Buses.Index().Where(bus => bus.Item.InService).ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        foreach (var branch in network.Branches)
        {
            if (branch.InService && rowOf.TryGetValue(branch.From, out int from) && rowOf.TryGetValue(branch.To, out int to))
            {
                var shunts = shuntsOf(branch);
                Add(from, shunts.From);
                Add(to, shunts.To);
            }
        }

        void Add(int row, BusShunt? shunt)
        {
            buses[row, BusColumn.Gs] += shunt?.Mw ?? 0;
            buses[row, BusColumn.Bs] += shunt?.Mvar ?? 0;
        }
    }

    private static void Write(Bus bus, bool hasGenerator, Span<double> row)
    {
        row[BusColumn.Id] = bus.Id;
        row[BusColumn.Type] = !bus.InService ? BusType.Isolated : bus.IsReference ? BusType.Reference : hasGenerator ? BusType.Generator : BusType.Load;
        (row[BusColumn.Pd], row[BusColumn.Qd]) = (bus.LoadMw, bus.LoadMvar);
        (row[BusColumn.Gs], row[BusColumn.Bs]) = (bus.ShuntMw, bus.ShuntMvar);
        (row[BusColumn.Area], row[BusColumn.Zone]) = (bus.Area, 1);
        (row[BusColumn.Vm], row[BusColumn.Va]) = (1, bus.AngleDeg);
        (row[BusColumn.Vmin], row[BusColumn.Vmax]) = (bus.MinVoltagePu, bus.MaxVoltagePu);
    }

    private static void Write(Generator unit, double baseMva, Span<double> row)
    {
        (row[GenColumn.Bus], row[GenColumn.Status]) = (unit.Bus, unit.InService ? 1 : 0);
        (row[GenColumn.Vg], row[GenColumn.MBase]) = (1, baseMva);
        (row[GenColumn.Pmin], row[GenColumn.Pmax]) = (unit.MinMw, unit.MaxMw);
        (row[GenColumn.Qmin], row[GenColumn.Qmax]) = (unit.MinMvar, unit.MaxMvar);
        row[GenColumn.Ramp10] = unit.RedispatchMw is { } redispatch ? Math.Max(redispatch, NearlyZero) : 0;
        row[GenColumn.Ramp30] = unit.RampMwPerHour is { } ramp ? Math.Max(ramp / 2, NearlyZero) : 0;
        if (unit.Capability is { } curve)
        {
            (row[GenColumn.Pc1], row[GenColumn.Qc1Min], row[GenColumn.Qc1Max]) = (curve.FirstMw, curve.FirstMinMvar, curve.FirstMaxMvar);
            (row[GenColumn.Pc2], row[GenColumn.Qc2Min], row[GenColumn.Qc2Max]) = (curve.SecondMw, curve.SecondMinMvar, curve.SecondMaxMvar);
        }
    }

    private static void Write(Branch branch, Span<double> row)
    {
        (row[BranchColumn.From], row[BranchColumn.To], row[BranchColumn.Status]) = (branch.From, branch.To, branch.InService ? 1 : 0);
        (row[BranchColumn.R], row[BranchColumn.X], row[BranchColumn.B]) = (branch.ResistancePu, branch.ReactancePu, branch.ChargingPu);
        row[BranchColumn.RateA] = double.IsFinite(branch.RatingMva) ? branch.RatingMva : 0;
        row[BranchColumn.RateB] = row[BranchColumn.RateC] = Math.Min(branch.EmergencyRatingMva ?? 0, BranchColumn.NoRatingMva);
        (row[BranchColumn.Tap], row[BranchColumn.Shift]) = (branch is { TapRatio: 1, ShiftDeg: 0 } ? 0 : branch.TapRatio, branch.ShiftDeg);
        (row[BranchColumn.AngMin], row[BranchColumn.AngMax]) = branch is { MinAngleDeg: 0, MaxAngleDeg: 0 }
            ? (-NearlyZero, NearlyZero)
            : (Math.Max(branch.MinAngleDeg, -BranchColumn.NoAngleLimitDeg), Math.Min(branch.MaxAngleDeg, BranchColumn.NoAngleLimitDeg));
    }
}
