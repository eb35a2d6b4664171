using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;
using static TwoLevelAdmm.Opf.ResultField;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// DC links. Each has three variables: the power that it draws, and its reactive injections at the from and to ends.
/// Between two regions, the sender has the power's limits and its cost, and an end outside the grid injects nothing.
/// </summary>
internal sealed class DcLines : Equipment<DcLine, DcLineResult>
{
    private const int Width = 3;

    public override string Noun => "DC line";

    public override bool IsLink => true;

    public override ResultShape<DcLineResult> Shape { get; } = new(
        "dcLines",
        [
            ResultField.Key("row"), ResultField.Key("from"), ResultField.Key("to"),
            Required("pFromMw"), Required("qFromMvar"), Required("pToMw"), Required("qToMvar") with { IsAtToEnd = true },
            new("muPMin"), new("muPMax"), new("muQFromMin"), new("muQFromMax"), new("muQToMin") { IsAtToEnd = true }, new("muQToMax") { IsAtToEnd = true },
        ],
        link =>
        [
            link.Row, link.From, link.To, link.FromMw, link.FromMvar, link.ToMw, link.ToMvar, link.MinMwMultiplier, link.MaxMwMultiplier,
            link.MinFromMvarMultiplier, link.MaxFromMvarMultiplier, link.MinToMvarMultiplier, link.MaxToMvarMultiplier,
        ],
        row => new()
        {
            Row = (int)row[0],
            From = (int)row[1],
            To = (int)row[2],
            FromMw = row[3],
            FromMvar = row[4],
            ToMw = row[5],
            ToMvar = row[6],
            MinMwMultiplier = row[7],
            MaxMwMultiplier = row[8],
            MinFromMvarMultiplier = row[9],
            MaxFromMvarMultiplier = row[10],
            MinToMvarMultiplier = row[11],
            MaxToMvarMultiplier = row[12],
        });

    public override int CountIn(Network network) => network.DcLines.Count;

    public override GridLink<DcLine>[] Items(Grid grid) => grid.DcLines;

    public override Grid With(Grid grid, GridLink<DcLine>[] items) => grid with { DcLines = items };

    public override (bool InService, int From, int To) Wiring(DcLine item) => (item.InService, item.From, item.To);

    public override void AddVariables(Injections model)
    {
        var grid = model.Grid;
        foreach (var link in grid.DcLines)
        {
            var (line, row, from, to) = link;
            int power = model.AddVariable(grid.Owns(from) || line.MinMw == line.MaxMw ? Drawn(line) : Interval.All);
            model.Inject(ActiveRow(from), -1, power);
            model.Inject(ActiveRow(to), 1 - line.LossFactor, power);
            model.Draw(ActiveRow(to), line.LossMw);
            model.Inject(ReactiveRow(from), 1, model.AddVariable(grid.Owns(from) ? new(line.MinFromMvar, line.MaxFromMvar) : default));
            model.Inject(ReactiveRow(to), 1, model.AddVariable(grid.Owns(to) ? new(line.MinToMvar, line.MaxToMvar) : default));
            if (grid.IsTie(link))
            {
                model.SplitGroups.Add(model.Shared(new([power], []), this, row, from, to));
            }
        }
    }

    public override void AddRows(Injections model)
    {
        foreach (var (k, line) in model.Grid.DcLines.Index())
        {
            model.AddCost(Power(model, k), model.Asked.CountsCosts && model.Grid.Owns(line.From) ? line.Data.Cost : null);
        }
    }

    public override IEnumerable<Transfer> Transfers(Grid grid) =>
        grid.DcLines.Select((line, k) => new Transfer(this, Width * k, line.From, line.To, 1 - line.Data.LossFactor, Drawn(line.Data)));

    public override void AddDemand(Grid grid, double[] demandMw)
    {
        foreach (var (line, _, from, to) in grid.DcLines)
        {
            double power = Drawn(line).Middle;
            demandMw[from] += power;
            demandMw[to] -= ((1 - line.LossFactor) * power) - line.LossMw;
        }
    }

    public override void Start(Injections model, Func<int, double> shareOfIsland, double[] x, double[] injections)
    {
        foreach (var (k, line) in model.Grid.DcLines.Index())
        {
            x[Power(model, k)] = Drawn(line.Data).Middle / model.Grid.BaseMva;
        }
    }

    public override GridResult Read(Injections model, PrimalDualPoint point, GridResult result)
    {
        double[] x = point.Variables, z = point.VariableMultipliers;
        double mva = model.Grid.BaseMva;
        return result with { DcLines = [.. model.Grid.DcLines.Select((link, k) => Flow(link.Data, link.Row, Power(model, k)))] };

        DcLineResult Flow(DcLine line, int row, int p) => new()
        {
            Row = row,
            From = line.From,
            To = line.To,
            FromMw = x[p] * mva,
            ToMw = (x[p] * mva * (1 - line.LossFactor)) - line.LossMw,
            FromMvar = x[p + 1] * mva,
            ToMvar = x[p + 2] * mva,
            MinMwMultiplier = Below(z[p] / mva),
            MaxMwMultiplier = Above(z[p] / mva),
            MinFromMvarMultiplier = Below(z[p + 1] / mva),
            MaxFromMvarMultiplier = Above(z[p + 1] / mva),
            MinToMvarMultiplier = Below(z[p + 2] / mva),
            MaxToMvarMultiplier = Above(z[p + 2] / mva),
        };
    }

    public override void Write(Injections model, EarlierResult earlier, PrimalDualPoint point)
    {
        foreach (var (k, _, flow) in Matched(model.Grid, earlier))
        {
            Set(model, point, Power(model, k), flow.FromMw, flow.MaxMwMultiplier - flow.MinMwMultiplier);
            Set(model, point, Power(model, k) + 1, flow.FromMvar, flow.MaxFromMvarMultiplier - flow.MinFromMvarMultiplier);
            Set(model, point, Power(model, k) + 2, flow.ToMvar, flow.MaxToMvarMultiplier - flow.MinToMvarMultiplier);
        }
    }

    public override IEnumerable<(int Variable, Measure Measure)> Stretchable(Injections model) =>
        Enumerable.Range(0, Width * model.Grid.DcLines.Length).Select(offset => (Power(model, 0) + offset, offset % Width == 0 ? Measure.Transfer : Measure.Reactive));

    public override Grid WithCosts(Grid grid, Func<CostCurve?, double, double, CostCurve?> replace) =>
        With(grid, Array.ConvertAll(grid.DcLines, line => line with { Data = line.Data with { Cost = replace(line.Data.Cost, line.Data.MinMw, line.Data.MaxMw) } }));

    public override IEnumerable<(int Row, double Value)> ObjectiveTerms(Grid grid, StateResult state, OpfObjective objective) =>
        objective == OpfObjective.Losses ? [] : grid.DcLines.Zip(state.DcLines, (line, flow) => (line.Row, line.Data.Cost?.At(flow.FromMw) ?? 0));

    public override IEnumerable<(int Bus, Interval Mw, Interval Mvar)> Ranges(Grid grid, int[] groupOf)
    {
        foreach (var (line, _, from, to) in grid.DcLines)
        {
            bool inside = groupOf[from] == groupOf[to];
            yield return (from, Drawn(line) * (inside ? -line.LossFactor : -1), new(line.MinFromMvar, line.MaxFromMvar));
            yield return (to, (Drawn(line) * (inside ? 0 : 1 - line.LossFactor)) + Interval.Exactly(-line.LossMw), new(line.MinToMvar, line.MaxToMvar));
        }
    }

    public override IEnumerable<SolvedItem> Survey(Grid grid, EarlierResult point)
    {
        foreach (var (_, (line, row, from, to), flow) in Matched(grid, point))
        {
            yield return new(Noun, new(row, from, to), new(-flow.FromMw, flow.FromMvar), new(flow.ToMw, flow.ToMvar),
            [
                new(Measure.Transfer, "carry", from, flow.FromMw, Drawn(line), flow.MinMwMultiplier, flow.MaxMwMultiplier),
                new(Measure.Reactive, "give its from bus", from, flow.FromMvar, new(line.MinFromMvar, line.MaxFromMvar), flow.MinFromMvarMultiplier, flow.MaxFromMvarMultiplier),
                new(Measure.Reactive, "give its to bus", to, flow.ToMvar, new(line.MinToMvar, line.MaxToMvar), flow.MinToMvarMultiplier, flow.MaxToMvarMultiplier),
            ]);
        }
    }

    protected override IReadOnlyList<DcLineResult> Results(StateResult state) => state.DcLines;

    protected override StateResult With(StateResult state, IReadOnlyList<DcLineResult> results) => state with { DcLines = results };

    protected override Network With(Network network, DcLine[] items) => network with { DcLines = items };

    protected override int RowOf(DcLineResult result) => result.Row;

    protected override DcLine ForReceiver(DcLine item) => item with { Cost = null };

    private static Interval Drawn(DcLine line) => new(line.MinMw, line.MaxMw);

    private int Power(Injections model, int line) => model.FirstVariable(this) + (Width * line);
}
