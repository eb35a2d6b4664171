using static TwoLevelAdmm.Opf.ResultField;

namespace TwoLevelAdmm.Opf;

/// <summary>The names of a result's numbers, shared by the JSON writer, its reader, the CSV tables and the gathering of a split run. Each kind of <see cref="Equipment"/> names its own.</summary>
internal static class ResultFileLayout
{
    public static ResultShape<IterationCounts> Iterations { get; } = new(
        "iterations",
        [Count("outer"), Count("inner"), Count("finish"), Count("regionalRetries"), Count("regionalKept")],
        counts => [counts.Outer, counts.Inner, counts.Finish, counts.RegionalRetries, counts.RegionalKept],
        row => new() { Outer = (int)row[0], Inner = (int)row[1], Finish = (int)row[2], RegionalRetries = (int)row[3], RegionalKept = (int)row[4] });

    public static ResultShape<double[]> Seconds { get; } = new("seconds", [new("read"), new("solve")], row => row, row => [.. row]);

    public static ResultShape<double[]> Starts { get; } = new("starts", [Required("objective")], row => row, row => row);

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
        [Key("id"), Count("region"), Required("vm"), Required("vaDeg"), new("lmp"), new("lmpQ"), new("muVmMin"), new("muVmMax"), OfImbalance("shortMw"), OfImbalance("shortMvar")],
        bus => [bus.Id, bus.Region, bus.VoltagePu, bus.AngleDeg, bus.Price, bus.ReactivePrice, bus.MinVoltageMultiplier, bus.MaxVoltageMultiplier, bus.ShortMw, bus.ShortMvar],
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
            ShortMw = row[8],
            ShortMvar = row[9],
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

    /// <summary>A contingency's numbers. Its name, flags, causes and equipment stand beside them.</summary>
    public static ResultShape<ContingencyResult> Contingencies { get; } = new(
        "contingencies",
        [new("imbalanceMw"), new("lostLoadMw"), new("securityCost")],
        state => [state.ImbalanceMw, state.LostLoadMw, state.SecurityCost],
        row => new() { ImbalanceMw = row[0], LostLoadMw = row[1], SecurityCost = row[2] });

    /// <summary>A period's numbers. Its label, causes and equipment stand beside them.</summary>
    public static ResultShape<PeriodResult> Periods { get; } = new(
        "periods",
        [new("hours"), new("cost"), new("loadMw"), new("imbalanceMw")],
        period => [period.Hours, period.Cost, period.LoadMw, period.ImbalanceMw],
        row => new() { Hours = row[0] > 0 ? row[0] : 1, Cost = row[1], LoadMw = row[2], ImbalanceMw = row[3] });

    // Null reads as NaN, but a violation that is not finite is always infinite.
    private static double Size(double stored) => double.IsNaN(stored) ? double.PositiveInfinity : stored;
}
