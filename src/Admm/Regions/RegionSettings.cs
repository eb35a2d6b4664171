using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The settings that a region needs. <see cref="AdmmParameters"/> explains them.</summary>
internal sealed record RegionSettings
{
    public required AdmmPreset Preset { get; init; }

    public required OpfObjective Objective { get; init; }

    public required LinearSolverKind LinearSolver { get; init; }

    public required AdmmHeuristic Heuristic { get; init; }

    /// <summary>False holds z at zero, which leaves two-block ADMM.</summary>
    public required bool HasSlack { get; init; }

    public required bool CarrySlack { get; init; }

    public required bool BalanceRows { get; init; }

    public required bool Box { get; init; }

    public required bool FlatStart { get; init; }

    /// <summary>ρ/β at the start of an inner loop.</summary>
    public required double RhoOverBeta { get; init; }

    public required double InnerGrowth { get; init; }

    public required double StallRatio { get; init; }

    public required double MaxPenalty { get; init; }

    public required double MaxMultiplier { get; init; }

    public required double LargestCoefficient { get; init; }

    public static RegionSettings Read(Message message) => new()
    {
        Preset = (AdmmPreset)message.ReadIndex(2),
        Objective = (OpfObjective)message.ReadIndex(2),
        LinearSolver = (LinearSolverKind)message.ReadIndex(2),
        Heuristic = (AdmmHeuristic)message.ReadIndex(4),
        HasSlack = message.ReadFlag(),
        CarrySlack = message.ReadFlag(),
        BalanceRows = message.ReadFlag(),
        Box = message.ReadFlag(),
        FlatStart = message.ReadFlag(),
        RhoOverBeta = message.Read(),
        InnerGrowth = message.Read(),
        StallRatio = message.Read(),
        MaxPenalty = message.Read(),
        MaxMultiplier = message.Read(),
        LargestCoefficient = message.Read(),
    };

    public double[] ToValues() =>
    [
        (int)Preset, (int)Objective, (int)LinearSolver, (int)Heuristic, HasSlack ? 1 : 0, CarrySlack ? 1 : 0, BalanceRows ? 1 : 0,
        Box ? 1 : 0, FlatStart ? 1 : 0, RhoOverBeta, InnerGrowth, StallRatio, MaxPenalty, MaxMultiplier, LargestCoefficient,
    ];
}
