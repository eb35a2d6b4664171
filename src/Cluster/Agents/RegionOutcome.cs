using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// A region's result, and its part of the whole-network check. Neighbours mail each other their own ends of the
/// tie-lines, so every constraint is measured by some region on the very numbers that a gathered result would hold.
/// </summary>
internal sealed class RegionOutcome
{
    private readonly RegionData _data;
    private readonly Region _region;
    private readonly OpfObjective _minimized;
    private readonly GridResult _result;

    /// <summary>For each kind of equipment, its results as rows that count the region's own lists.</summary>
    private readonly double[][][] _rows;
    private Finding? _finding;
    private GridResult? _withFarEnds;
    private RegionInquest? _inquest;

    public RegionOutcome(RegionData data, Region region, OpfObjective minimized)
    {
        (_data, _region, _minimized, _result) = (data, region, minimized, region.Result());
        _rows = Array.ConvertAll(Device.Listed, kind => kind.Rows(_result).Select((row, k) => (double[])[k + 1, .. row[1..]]).ToArray());
    }

    /// <summary>Valid after the check.</summary>
    public RegionInquest Inquest => _inquest ??= new(_data.Grid, _withFarEnds!, _region.Terms.KeepEnergy);

    public void Post()
    {
        foreach (var border in _region.Borders)
        {
            border.Outgoing.Clear();
            foreach (int bus in border.OwnBuses)
            {
                border.Outgoing.Write(_result.Buses[bus].VoltagePu, _result.Buses[bus].AngleDeg);
            }

            foreach (var (row, column) in TieValues(border, own: true))
            {
                border.Outgoing.Write(row[column]);
            }

            border.Outgoing.Write([.. Flows(border)]);
        }
    }

    /// <summary>Measures the region, once the neighbours' mail has come.</summary>
    public Finding Check()
    {
        var grid = _data.Grid;
        BusResult[] buses = [.. _result.Buses];
        Array.Resize(ref buses, grid.Buses.Length);
        double disagreementMw = 0;
        foreach (var border in _region.Borders)
        {
            var mail = border.Incoming;
            foreach (int ghost in border.Ghosts)
            {
                buses[ghost] = new() { Id = grid.Buses[ghost].Data.Id, Region = border.Neighbour + 1, VoltagePu = mail.Read(), AngleDeg = mail.Read() };
            }

            foreach (var (row, column) in TieValues(border, own: false))
            {
                row[column] = mail.Read();
            }

            disagreementMw = Flows(border).Aggregate(disagreementMw, (worst, flow) => Math.Max(worst, Math.Abs(flow - mail.Read())));
            mail.End();
        }

        var point = Device.Listed.Zip(_rows).Aggregate(new OpfResult { Minimized = _minimized, Buses = buses }, (state, list) => list.First.WithRows(state, list.Second));
        var matched = new MatchedResult(_data.ToNetwork(), point);
        var sweep = new ConstraintSweep(matched, grid.OwnBusCount, isSoft: _region.Terms.ImbalancePrice is not null);

        // Power that the two ends of a tie-line do not agree on is in no bus's balance.
        var worst = sweep.ToViolation() with { BalanceMw = Math.Max(sweep.BalanceMw.Size, disagreementMw) };
        _withFarEnds = _result with { Buses = buses };
        return _finding = new(grid.BaseMva, SolutionCheck.Objective(matched), sweep.ImbalanceMw, worst);
    }

    public ResultShare Share() => ResultShare.Of(_data, _result, _minimized);

    /// <summary>The run's outcome with the region's own equipment, objective and violations.</summary>
    public OpfResult Part(OpfResult outline) => _result.Fill(_finding!.Fill(outline)) with
    {
        Branches = [.. _result.Branches.OrderBy(branch => branch.Row)],
        Causes = outline.Status.IsSolution() ? Diagnosis.Shortages(_data.Grid, _withFarEnds!) : _inquest?.Causes ?? [],
    };

    /// <summary>The power at both ends of a border's AC tie-lines, by this region's copies of them.</summary>
    private IEnumerable<double> Flows(Border border) =>
        border.Branches.Select(tie => _result.Branches[tie]).SelectMany(flow => (double[])[flow.FromMw, flow.FromMvar, flow.ToMw, flow.ToMvar]);

    /// <summary>The values of a border's tie-lines that the check needs, and that this region knows or else its neighbour. Multipliers stay at home.</summary>
    private IEnumerable<(double[] Row, int Column)> TieValues(Border border, bool own) =>
        from list in Device.Listed.Zip(_rows)
        from item in list.First.Places(_data.Grid).Zip(list.Second)
        where _data.Grid.Buses[Math.Max(item.First.From, item.First.To)].Region == border.Neighbour
        from column in list.First.Fields.Index()
        where column.Item is { IsRequired: true, IsWhole: false } && _data.Grid.Owns(column.Item.IsAtToEnd ? item.First.To : item.First.From) == own
        select (item.Second, column.Index);
}
