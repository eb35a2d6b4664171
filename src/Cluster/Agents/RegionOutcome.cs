using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// A region's result, and its part of the whole-network check. Neighbours mail each other their own ends of the
/// tie-lines, so every constraint is measured by some region on the very numbers that a gathered result would hold.
/// </summary>
internal sealed class RegionOutcome(RegionData data, Region region, OpfObjective minimized)
{
    private readonly GridResult _result = region.Result();
    private Finding? _finding;

    public void Post()
    {
        foreach (var border in region.Borders)
        {
            border.Outgoing.Clear();
            foreach (int bus in border.OwnBuses)
            {
                border.Outgoing.Write(_result.Buses[bus].VoltagePu, _result.Buses[bus].AngleDeg);
            }

            foreach (int tie in border.DcLines)
            {
                var flow = _result.DcLines[tie];
                border.Outgoing.Write(Sends(tie) ? [flow.FromMw, flow.ToMw, flow.FromMvar] : [flow.ToMvar]);
            }
        }
    }

    /// <summary>Measures the region, once the neighbours' mail has come.</summary>
    public Finding Check()
    {
        var grid = data.Grid;
        var buses = _result.Buses;
        Array.Resize(ref buses, grid.Buses.Length);
        DcLineResult[] dcLines = [.. _result.DcLines.Select((flow, k) => flow with { Row = k + 1 })];
        foreach (var border in region.Borders)
        {
            var mail = border.Incoming;
            foreach (int ghost in border.Ghosts)
            {
                buses[ghost] = new() { Id = grid.Buses[ghost].Data.Id, VoltagePu = mail.Read(), AngleDeg = mail.Read() };
            }

            foreach (int tie in border.DcLines)
            {
                dcLines[tie] = Sends(tie) ? dcLines[tie] with { ToMvar = mail.Read() } : dcLines[tie] with { FromMw = mail.Read(), ToMw = mail.Read(), FromMvar = mail.Read() };
            }

            mail.End();
        }

        var point = new OpfResult { Minimized = minimized, Buses = buses, Generators = [.. _result.Generators.Select((unit, k) => unit with { Row = k + 1 })], DcLines = dcLines };
        var matched = new MatchedResult(data.ToNetwork(), point);
        return _finding = new(grid.BaseMva, SolutionCheck.Objective(matched), new ConstraintSweep(matched, grid.OwnBusCount).ToViolation());
    }

    public ResultShare Share() => ResultShare.Of(data, _result, minimized);

    /// <summary>The run's outcome with the region's own equipment, objective and violations.</summary>
    public OpfResult Part(OpfResult outline) => _result.Fill(outline with { Objective = _finding!.Objective, Violation = _finding.Worst });

    private bool Sends(int dcLine) => data.Grid.Owns(data.Grid.DcLines[dcLine].From);
}
