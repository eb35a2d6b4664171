namespace TwoLevelAdmm.Opf;

/// <summary>A numeric field of a result file. One that is not required reads as zero when it is absent.</summary>
internal sealed record ResultField(string Name, bool IsWhole = false, bool IsRequired = false);

/// <summary>How a record maps to and from a row of named numbers.</summary>
/// <param name="Name">The key of the record, or of its list, in the file.</param>
/// <param name="Fields">The row's fields, in order.</param>
/// <param name="ToRow">A record's numbers.</param>
/// <param name="FromRow">The record with these numbers.</param>
internal sealed record ResultShape<T>(string Name, ResultField[] Fields, Func<T, double[]> ToRow, Func<double[], T> FromRow);

/// <summary>The names of a result's numbers, shared by the JSON writer, its reader, the CSV tables and the gathering of a split run.</summary>
internal static class ResultFileLayout
{
    public static ResultShape<IterationCounts> Iterations { get; } = new(
        "iterations",
        [Count("outer"), Count("inner"), Count("finish"), Count("regionalRetries"), Count("regionalKept")],
        counts => [counts.Outer, counts.Inner, counts.Finish, counts.RegionalRetries, counts.RegionalKept],
        row => new() { Outer = (int)row[0], Inner = (int)row[1], Finish = (int)row[2], RegionalRetries = (int)row[3], RegionalKept = (int)row[4] });

    public static ResultShape<double[]> Seconds { get; } = new("seconds", [new("read"), new("solve")], row => row, row => [.. row]);

    public static ResultShape<Violation> Violation { get; } = new(
        "violation",
        [new("balanceMw"), new("voltagePu"), new("generationMw"), new("flowMva"), new("angleDeg")],
        worst => [worst.BalanceMw, worst.VoltagePu, worst.GenerationMw, worst.FlowMva, worst.AngleDeg],
        row => new() { BalanceMw = Size(row[0]), VoltagePu = Size(row[1]), GenerationMw = Size(row[2]), FlowMva = Size(row[3]), AngleDeg = Size(row[4]) });

    public static ResultShape<Stationarity> Stationarity { get; } = new(
        "stationarity",
        [new("regional"), new("global"), new("coupling")],
        norms => [norms.Regional, norms.Global, norms.Coupling],
        row => new() { Regional = row[0], Global = row[1], Coupling = row[2] });

    public static ResultShape<BusResult> Buses { get; } = new(
        "buses",
        [Key("id"), Count("region"), Required("vm"), Required("vaDeg"), new("lmp"), new("lmpQ"), new("muVmMin"), new("muVmMax")],
        bus => [bus.Id, bus.Region, bus.VoltagePu, bus.AngleDeg, bus.Price, bus.ReactivePrice, bus.MinVoltageMultiplier, bus.MaxVoltageMultiplier],
        row => new()
        {
            Id = (int)row[0],
            Region = (int)row[1],
            VoltagePu = row[2],
            AngleDeg = row[3],
            Price = row[4],
            ReactivePrice = row[5],
            MinVoltageMultiplier = row[6],
            MaxVoltageMultiplier = row[7],
        });

    public static ResultShape<GeneratorResult> Generators { get; } = new(
        "generators",
        [Key("row"), Key("bus"), Required("pMw"), Required("qMvar"), new("muPMin"), new("muPMax"), new("muQMin"), new("muQMax")],
        unit => [unit.Row, unit.Bus, unit.Mw, unit.Mvar, unit.MinMwMultiplier, unit.MaxMwMultiplier, unit.MinMvarMultiplier, unit.MaxMvarMultiplier],
        row => new()
        {
            Row = (int)row[0],
            Bus = (int)row[1],
            Mw = row[2],
            Mvar = row[3],
            MinMwMultiplier = row[4],
            MaxMwMultiplier = row[5],
            MinMvarMultiplier = row[6],
            MaxMvarMultiplier = row[7],
        });

    public static ResultShape<BranchResult> Branches { get; } = new(
        "branches",
        [
            Key("row"), Key("from"), Key("to"), new("pFromMw"), new("qFromMvar"), new("pToMw"), new("qToMvar"),
            new("muRatingFrom"), new("muRatingTo"), new("muAngleMin"), new("muAngleMax"),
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

    public static ResultShape<DcLineResult> DcLines { get; } = new(
        "dcLines",
        [
            Key("row"), Key("from"), Key("to"), Required("pFromMw"), Required("qFromMvar"), Required("pToMw"), Required("qToMvar"),
            new("muPMin"), new("muPMax"), new("muQFromMin"), new("muQFromMax"), new("muQToMin"), new("muQToMax"),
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

    public static ResultShape<OpfIteration> History { get; } = new(
        "history",
        [Count("outer"), Count("inner"), Count("finish"), new("objective"), new("residual2"), new("residualMax"), new("mismatchMw"), new("penalty")],
        step => [step.Outer, step.Inner, step.Finish, step.Objective, step.ResidualNorm, step.ResidualMax, step.MismatchMw, step.Penalty],
        row => new()
        {
            Outer = (int)row[0],
            Inner = (int)row[1],
            Finish = (int)row[2],
            Objective = row[3],
            ResidualNorm = row[4],
            ResidualMax = row[5],
            MismatchMw = row[6],
            Penalty = row[7],
        });

    private static ResultField Key(string name) => new(name, IsWhole: true, IsRequired: true);

    private static ResultField Count(string name) => new(name, IsWhole: true);

    private static ResultField Required(string name) => new(name, IsRequired: true);

    // Null reads as NaN, but a violation that is not finite is always infinite.
    private static double Size(double stored) => double.IsNaN(stored) ? double.PositiveInfinity : stored;
}
