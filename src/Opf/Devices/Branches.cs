namespace TwoLevelAdmm.Opf;

/// <summary>Lines and transformers as listed equipment. Their flows follow from the voltages, so each model has its own equations for them.</summary>
internal sealed class Branches : Equipment<Branch, BranchResult>
{
    public override string Noun => "branch";

    public override string Plural => "branches";

    public override bool IsLink => true;

    public override ResultShape<BranchResult> Shape { get; } = new(
        "branches",
        [
            ResultField.Key("row"), ResultField.Key("from"), ResultField.Key("to"), new("pFromMw"), new("qFromMvar"), new("pToMw"), new("qToMvar"),
            new("muRatingFrom"), new("muRatingTo") { IsAtToEnd = true }, new("muAngleMin"), new("muAngleMax"),
        ],
        line =>
        [
            line.Row, line.From, line.To, line.FromMw, line.FromMvar, line.ToMw, line.ToMvar,
            line.FromRatingMultiplier, line.ToRatingMultiplier, line.MinAngleMultiplier, line.MaxAngleMultiplier,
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
            FromRatingMultiplier = row[7],
            ToRatingMultiplier = row[8],
            MinAngleMultiplier = row[9],
            MaxAngleMultiplier = row[10],
        });

    public override int CountIn(Network network) => network.Branches.Count;

    public override GridLink<Branch>[] Items(Grid grid) => grid.Branches;

    public override Grid With(Grid grid, GridLink<Branch>[] items) => grid with { Branches = items };

    public override (bool InService, int From, int To) Wiring(Branch item) => (item.InService, item.From, item.To);

    public override IEnumerable<SolvedItem> Survey(Grid grid, EarlierResult point)
    {
        foreach (var (_, (branch, row, from, to), flow) in Matched(grid, point))
        {
            double loadingMva = Math.Max(double.Hypot(flow.FromMw, flow.FromMvar), double.Hypot(flow.ToMw, flow.ToMvar));
            double spanDeg = point.Buses[branch.From].AngleDeg - point.Buses[branch.To].AngleDeg;
            yield return new("Branch", new(row, from, to), new(-flow.FromMw, -flow.FromMvar), new(-flow.ToMw, -flow.ToMvar),
            [
                new(Measure.Rating, "carry", from, loadingMva, Interval.UpTo(branch.RatingMva), 0, flow.FromRatingMultiplier + flow.ToRatingMultiplier),
                new(Measure.Angle, "span", from, spanDeg, new(branch.MinAngleDeg, branch.MaxAngleDeg), flow.MinAngleMultiplier, flow.MaxAngleMultiplier),
            ])
            {
                Tag = ("circuit", branch.Circuit),
            };
        }
    }

    protected override IReadOnlyList<BranchResult> Results(StateResult state) => state.Branches;

    protected override StateResult With(StateResult state, IReadOnlyList<BranchResult> results) => state with { Branches = results };

    protected override Network With(Network network, Branch[] items) => network with { Branches = items };

    protected override int RowOf(BranchResult result) => result.Row;
}
