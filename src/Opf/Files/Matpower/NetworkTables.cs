namespace TwoLevelAdmm.Opf;

/// <summary>Lays a network out as MATPOWER's tables: the inverse of <see cref="NetworkReader"/>.</summary>
internal static class NetworkTables
{
    /// <summary>Stands for two angle limits of zero, which the format would take as no limit.</summary>
    private const double NearlyZeroDeg = 1e-9;

    private delegate void RowWriter<in T>(T item, Span<double> row);

    public static CaseTables Of(Network network)
    {
        var generatorBuses = network.Generators.Where(unit => unit.InService).Select(unit => unit.Bus).ToHashSet();
        var fields = new MatlabStruct();
        fields.Set("version", new MatlabText("2"));
        fields.Set("baseMVA", MatlabMatrix.Scalar(network.BaseMva));
        fields.Set("bus", Table(network.Buses, BusColumn.Required, (bus, row) => Write(bus, generatorBuses.Contains(bus.Id), row)));
        fields.Set("gen", Table(network.Generators, GenColumn.Version2, (unit, row) => Write(unit, network.BaseMva, row)));
        fields.Set("branch", Table(network.Branches, BranchColumn.Version2, Write));
        fields.Set("dcline", Table(network.DcLines, DcLineColumn.Required, Write));

        // The format has costs for every unit or for none, and a missing cost must not turn into free power.
        var droppedBuses = network.Buses.Where(bus => !bus.InService).Select(bus => bus.Id).ToHashSet();
        if (network.Generators.All(unit => unit.Cost is not null || !unit.InService || droppedBuses.Contains(unit.Bus)))
        {
            var reactive = network.Generators.Any(unit => unit.ReactiveCost is not null) ? network.Generators.Select(unit => unit.ReactiveCost) : [];
            fields.Set("gencost", CostTable([.. network.Generators.Select(unit => unit.Cost), .. reactive]));
        }

        if (network.DcLines.Any(link => link.Cost is not null))
        {
            fields.Set("dclinecost", CostTable([.. network.DcLines.Select(link => link.Cost)]));
        }

        if (network.Buses.Any(bus => bus.Name is not null))
        {
            fields.Set("bus_name", new MatlabCells(network.Buses.Count, 1, [.. network.Buses.Select(bus => new MatlabText(bus.Name ?? ""))]));
        }

        return new(fields);
    }

    private static MatlabMatrix Table<T>(IReadOnlyList<T> items, int columns, RowWriter<T> write)
    {
        var table = new MatlabMatrix(items.Count, columns, new double[items.Count * columns]);
        for (int k = 0; k < items.Count; k++)
        {
            write(items[k], table.Row(k));
        }

        return table;
    }

    private static MatlabMatrix CostTable(CostCurve?[] costs)
    {
        int terms = costs.Select(cost => cost is null ? 0 : cost.Coefficients.Count + (2 * cost.Points.Count)).Append(1).Max();
        return Table(costs, CostColumn.Terms + terms, Write);
    }

    private static void Write(CostCurve? cost, Span<double> row)
    {
        if (cost is { Points.Count: > 0 })
        {
            (row[CostColumn.Model], row[CostColumn.Count]) = (CostColumn.PiecewiseLinear, cost.Points.Count);
            cost.Points.SelectMany(point => new[] { point.Output, point.Cost }).ToArray().CopyTo(row[CostColumn.Terms..]);
        }
        else
        {
            double[] coefficients = cost is { Coefficients.Count: > 0 } ? [.. cost.Coefficients] : [0];
            (row[CostColumn.Model], row[CostColumn.Count]) = (CostColumn.Polynomial, coefficients.Length);
            coefficients.CopyTo(row[CostColumn.Terms..]);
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
        (row[BranchColumn.Tap], row[BranchColumn.Shift]) = (branch is { TapRatio: 1, ShiftDeg: 0 } ? 0 : branch.TapRatio, branch.ShiftDeg);
        (row[BranchColumn.AngMin], row[BranchColumn.AngMax]) = branch is { MinAngleDeg: 0, MaxAngleDeg: 0 }
            ? (-NearlyZeroDeg, NearlyZeroDeg)
            : (Math.Max(branch.MinAngleDeg, -BranchColumn.NoAngleLimitDeg), Math.Min(branch.MaxAngleDeg, BranchColumn.NoAngleLimitDeg));
    }

    private static void Write(DcLine link, Span<double> row)
    {
        (row[DcLineColumn.From], row[DcLineColumn.To], row[DcLineColumn.Status]) = (link.From, link.To, link.InService ? 1 : 0);
        (row[DcLineColumn.Vf], row[DcLineColumn.Vt]) = (1, 1);
        (row[DcLineColumn.Pmin], row[DcLineColumn.Pmax]) = (link.MinMw, link.MaxMw);
        (row[DcLineColumn.QminF], row[DcLineColumn.QmaxF]) = (link.MinFromMvar, link.MaxFromMvar);
        (row[DcLineColumn.QminT], row[DcLineColumn.QmaxT]) = (link.MinToMvar, link.MaxToMvar);
        (row[DcLineColumn.Loss0], row[DcLineColumn.Loss1]) = (link.LossMw, link.LossFactor);
    }
}
