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

    public RegionOutcome(RegionData data, Region region, OpfObjective minimized)
    {
        (_data, _region, _minimized, _result) = (data, region, minimized, region.Result());
        _rows = Array.ConvertAll(Device.Listed, kind => kind.Rows(_result).Select((row, k) => (double[])[k + 1, .. row[1..]]).ToArray());
    }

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
        }
    }

    /// <summary>Measures the region, once the neighbours' mail has come.</summary>
    public Finding Check()
    {
        var grid = _data.Grid;
        BusResult[] buses = [.. _result.Buses];
        Array.Resize(ref buses, grid.Buses.Length);
        foreach (var border in _region.Borders)
        {
            var mail = border.Incoming;
            foreach (int ghost in border.Ghosts)
            {
                buses[ghost] = new() { Id = grid.Buses[ghost].Data.Id, VoltagePu = mail.Read(), AngleDeg = mail.Read() };
            }

            foreach (var (row, column) in TieValues(border, own: false))
            {
                row[column] = mail.Read();
            }

            mail.End();
        }

        var point = Device.Listed.Zip(_rows).Aggregate(new OpfResult { Minimized = _minimized, Buses = buses }, (state, list) => list.First.WithRows(state, list.Second));
        var matched = new MatchedResult(_data.ToNetwork(), point);
        return _finding = new(grid.BaseMva, SolutionCheck.Objective(matched), new ConstraintSweep(matched, grid.OwnBusCount, isSoft: _region.Terms.ImbalancePrice is not null).ToViolation());
    }

    public ResultShare Share() => ResultShare.Of(_data, _result, _minimized);

    /// <summary>The run's outcome with the region's own equipment, objective and violations.</summary>
    public OpfResult Part(OpfResult outline) => _result.Fill(outline with { Objective = _finding!.Objective, Violation = _finding.Worst });

    /// <summary>The values of a border's tie-lines that the check needs, and that this region knows or else its neighbour. Multipliers stay at home.</summary>
    private IEnumerable<(double[] Row, int Column)> TieValues(Border border, bool own) =>
        from list in Device.Listed.Zip(_rows)
        from item in list.First.Places(_data.Grid).Zip(list.Second)
        where _data.Grid.Buses[Math.Max(item.First.From, item.First.To)].Region == border.Neighbour
        from column in list.First.Fields.Index()
        where column.Item is { IsRequired: true, IsWhole: false } && _data.Grid.Owns(column.Item.IsAtToEnd ? item.First.To : item.First.From) == own
        select (item.Second, column.Index);
}
