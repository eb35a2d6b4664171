namespace TwoLevelAdmm.Opf;

/// <summary>What a model minimises, and what it allows, beyond its grid.</summary>
/// <param name="Objective">What outputs are charged for.</param>
internal readonly record struct ModelTerms(OpfObjective Objective)
{
    /// <summary>Whether outputs cost nothing, as after a contingency. Only imbalance is then priced.</summary>
    public bool FreeOutputs { get; init; }

    /// <summary>The price of imbalance, per MWh and per MVArh; null if every bus must balance.</summary>
    public double? ImbalancePrice { get; init; }

    /// <summary>Whether each store must end the period with the energy that it began with.</summary>
    public bool KeepEnergy { get; init; }

    public bool CountsCosts => !FreeOutputs && Objective == OpfObjective.Cost;

    public bool CountsLosses => !FreeOutputs && Objective == OpfObjective.Losses;

    public static implicit operator ModelTerms(OpfObjective objective) => new(objective);

    /// <summary>The terms of a study's lone state, or of its base state.</summary>
    public static ModelTerms Of(OpfObjective objective, OpfStudy study) =>
        new(objective) { ImbalancePrice = study.SoftBalance ? study.ImbalancePrice : null, KeepEnergy = study.KeepEnergy };
}
