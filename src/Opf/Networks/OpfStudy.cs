namespace TwoLevelAdmm.Opf;

/// <summary>What is asked of a network beyond one balanced snapshot. A solve and the check of its result take the same study.</summary>
public sealed record OpfStudy
{
    /// <summary>Whether a bus may be short or in excess, at a price, in every state. After a contingency it always may.</summary>
    public bool SoftBalance { get; init; }

    /// <summary>The price of imbalance, per MWh and per MVArh.</summary>
    public double ImbalancePrice { get; init; } = 2000;

    /// <summary>The outages that the dispatch must survive.</summary>
    public IReadOnlyList<Contingency> Contingencies { get; init; } = [];

    /// <summary>How far every unit may move after a contingency, as a share of the size of its greatest output. Null takes <see cref="Generator.RedispatchMw"/>.</summary>
    public double? RedispatchPercent { get; init; }

    /// <summary>The periods to schedule together. With none, the network is solved as it stands.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [];

    /// <summary>How far every unit may move in an hour, as a share of its range. Null takes <see cref="Generator.RampMwPerHour"/>.</summary>
    public double? RampPercent { get; init; }

    /// <summary>Whether each store must end with the energy that it began with.</summary>
    public bool KeepEnergy { get; init; }

    /// <summary>Whether there is more than one state to solve.</summary>
    internal bool HasStates => Contingencies.Count + Periods.Count > 0;

    /// <summary>How far a unit may move after a contingency.</summary>
    internal double RedispatchMw(Generator unit) =>
        RedispatchPercent is null && unit.RedispatchMw is { } own ? own : Share(RedispatchPercent ?? 10, Math.Abs(unit.MaxMw));

    /// <summary>How far a unit may move in an hour. Its range is the network's own, whatever a period makes available.</summary>
    internal double RampMwPerHour(Generator unit) =>
        RampPercent is { } percent ? Share(percent, unit.MaxMw - unit.MinMw) : unit.RampMwPerHour ?? double.PositiveInfinity;

    // No share of an unlimited range is still none.
    private static double Share(double percent, double sizeMw) => percent == 0 ? 0 : percent / 100 * sizeMw;
}
