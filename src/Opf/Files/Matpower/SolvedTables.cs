namespace TwoLevelAdmm.Opf;

/// <summary>Copies of a case's tables in the version 2 layout, with a result in their result columns.</summary>
internal sealed class SolvedTables
{
    private readonly Dictionary<int, BusResult> _solvedBuses;

    public SolvedTables(CaseTables input, Network network, OpfResult result)
    {
        _solvedBuses = result.Buses.ToDictionary(bus => bus.Id);
        Bus = Widen(input.Bus, BusColumn.Required, BusColumn.Solved);
        Gen = Widen(input.Gen, input.HasCapabilityCurves ? GenColumn.Version2 : GenColumn.Required, GenColumn.Solved);
        Branch = Widen(input.Branch, input.HasAngleLimits ? BranchColumn.Version2 : BranchColumn.Required, BranchColumn.Solved);
        DcLine = Widen(input.DcLine, DcLineColumn.Required, DcLineColumn.Solved);
        FillBuses(network);
        FillGenerators(result);
        FillBranches(result, input.HasAngleLimits);
        FillDcLines(result);
    }

    public MatlabMatrix Bus { get; }

    public MatlabMatrix Gen { get; }

    public MatlabMatrix Branch { get; }

    public MatlabMatrix DcLine { get; }

    /// <summary>Keeps the input columns, and any beyond the standard ones. Earlier results give way to zeros.</summary>
    private static MatlabMatrix Widen(MatlabMatrix table, int inputColumns, int solvedColumns)
    {
        int columns = Math.Max(table.Columns, solvedColumns);
        var wide = new MatlabMatrix(table.Rows, columns, new double[table.Rows * columns]);
        for (int k = 0; k < table.Rows; k++)
        {
            table.Row(k).CopyTo(wide.Row(k));
            wide.Row(k)[inputColumns..solvedColumns].Clear();
        }

        return wide;
    }

    /// <summary>Sets a column that is also a starting point, and so must stay finite after a failed run.</summary>
    private static void SetState(Span<double> row, int column, double value) => row[column] = double.IsFinite(value) ? value : row[column];

    private void SetVoltage(Span<double> row, int column, int bus) => SetState(row, column, _solvedBuses.GetValueOrDefault(bus)?.VoltagePu ?? double.NaN);

    private void FillBuses(Network network)
    {
        for (int k = 0; k < Bus.Rows; k++)
        {
            if (_solvedBuses.TryGetValue(network.Buses[k].Id, out var bus))
            {
                var row = Bus.Row(k);
                SetState(row, BusColumn.Vm, bus.VoltagePu);
                SetState(row, BusColumn.Va, bus.AngleDeg);
                (row[BusColumn.LamP], row[BusColumn.LamQ]) = (bus.Price, bus.ReactivePrice);
                (row[BusColumn.MuVmin], row[BusColumn.MuVmax]) = (bus.MinVoltageMultiplier, bus.MaxVoltageMultiplier);
            }
        }
    }

    private void FillGenerators(OpfResult result)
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
            SetVoltage(row, GenColumn.Vg, unit.Bus);
            (row[GenColumn.MuPmin], row[GenColumn.MuPmax]) = (unit.MinMwMultiplier, unit.MaxMwMultiplier);
            (row[GenColumn.MuQmin], row[GenColumn.MuQmax]) = (unit.MinMvarMultiplier, unit.MaxMvarMultiplier);
        }
    }

    private void FillBranches(OpfResult result, bool hasAngleLimits)
    {
        for (int k = 0; k < Branch.Rows && !hasAngleLimits; k++)
        {
            (Branch[k, BranchColumn.AngMin], Branch[k, BranchColumn.AngMax]) = (-BranchColumn.NoAngleLimitDeg, BranchColumn.NoAngleLimitDeg);
        }

        foreach (var branch in result.Branches)
        {
            var row = Branch.Row(branch.Row - 1);
            (row[BranchColumn.Pf], row[BranchColumn.Qf]) = (branch.FromMw, branch.FromMvar);
            (row[BranchColumn.Pt], row[BranchColumn.Qt]) = (branch.ToMw, branch.ToMvar);
            (row[BranchColumn.MuSf], row[BranchColumn.MuSt]) = (branch.FromRatingMultiplier, branch.ToRatingMultiplier);
            (row[BranchColumn.MuAngMin], row[BranchColumn.MuAngMax]) = (branch.MinAngleMultiplier, branch.MaxAngleMultiplier);
        }
    }

    private void FillDcLines(OpfResult result)
    {
        for (int k = 0; k < DcLine.Rows; k++)
        {
            DcLine.Row(k)[DcLineColumn.Pf..DcLineColumn.Vf].Clear();
        }

        foreach (var link in result.DcLines)
        {
            var row = DcLine.Row(link.Row - 1);
            (row[DcLineColumn.Pf], row[DcLineColumn.Qf]) = (link.FromMw, link.FromMvar);
            (row[DcLineColumn.Pt], row[DcLineColumn.Qt]) = (link.ToMw, link.ToMvar);
            SetVoltage(row, DcLineColumn.Vf, link.From);
            SetVoltage(row, DcLineColumn.Vt, link.To);
            (row[DcLineColumn.MuPmin], row[DcLineColumn.MuPmax]) = (link.MinMwMultiplier, link.MaxMwMultiplier);
            (row[DcLineColumn.MuQminF], row[DcLineColumn.MuQmaxF]) = (link.MinFromMvarMultiplier, link.MaxFromMvarMultiplier);
            (row[DcLineColumn.MuQminT], row[DcLineColumn.MuQmaxT]) = (link.MinToMvarMultiplier, link.MaxToMvarMultiplier);
        }
    }
}
