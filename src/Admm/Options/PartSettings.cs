using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The settings that a part needs. <see cref="AdmmParameters"/> explains them.</summary>
internal sealed record PartSettings
{
    public AdmmPreset Preset { get; init; }

    public OpfObjective Objective { get; init; }

    /// <summary>The price of imbalance, per MWh and per MVArh; zero if every bus must balance.</summary>
    public double ImbalancePrice { get; init; }

    public bool KeepEnergy { get; init; }

    public LinearSolverKind LinearSolver { get; init; }

    public AdmmHeuristic Heuristic { get; init; }

    /// <summary>False holds z at zero, which leaves two-block ADMM.</summary>
    public bool HasSlack { get; init; }

    public bool CarrySlack { get; init; }

    public bool BalanceRows { get; init; }

    public bool Box { get; init; }

    public bool FlatStart { get; init; }

    /// <summary>ρ/β at the start of an inner loop.</summary>
    public double RhoOverBeta { get; init; }

    public double InnerGrowth { get; init; }

    public double StallRatio { get; init; }

    public double MaxPenalty { get; init; }

    public double MaxMultiplier { get; init; }

    public double LargestCoefficient { get; init; }

    public ModelTerms Terms => new(Objective) { ImbalancePrice = ImbalancePrice > 0 ? ImbalancePrice : null, KeepEnergy = KeepEnergy };

    public static PartSettings Read(Fields fields) => new PartSettings().Carry(fields);

    public PartSettings Carry(Fields fields) => new()
    {
        Preset = fields.Choice("preset", Preset),
        Objective = fields.Choice("objective", Objective),
        LinearSolver = fields.Choice("linearSolver", LinearSolver),
        Heuristic = fields.Choice("heuristic", Heuristic),
        HasSlack = fields.Flag("hasSlack", HasSlack),
        CarrySlack = fields.Flag("carrySlack", CarrySlack),
        BalanceRows = fields.Flag("balanceRows", BalanceRows),
        Box = fields.Flag("box", Box),
        FlatStart = fields.Flag("flatStart", FlatStart),
        RhoOverBeta = fields.Number("rhoOverBeta", RhoOverBeta),
        InnerGrowth = fields.Number("innerGrowth", InnerGrowth),
        StallRatio = fields.Number("stallRatio", StallRatio),
        MaxPenalty = fields.Number("maxPenalty", MaxPenalty),
        MaxMultiplier = fields.Number("maxMultiplier", MaxMultiplier),
        LargestCoefficient = fields.Number("largestCoefficient", LargestCoefficient),
        ImbalancePrice = fields.Number("imbalancePrice", ImbalancePrice),
        KeepEnergy = fields.Flag("keepEnergy", KeepEnergy),
    };
}
