namespace TwoLevelAdmm.Opf;

/// <summary>
/// The whole-network check. It works from a result's voltages and outputs, and from its flows only on branches
/// of next to no impedance. It shares no code with the optimisation model.
/// </summary>
public static class SolutionCheck
{
    /// <summary>The largest violation, in per unit or radians, that a solution may have.</summary>
    internal const double TolerancePu = 1e-6;

    /// <summary>Recomputes every constraint of the network. A value that is not a number counts as an infinite violation.</summary>
    /// <exception cref="InputException">The result lacks equipment that is in service in the network.</exception>
    public static Violation Measure(Network network, OpfResult result)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(result);
        return new ConstraintSweep(new MatchedResult(network, result)).ToViolation();
    }

    /// <summary>Whether the result meets every constraint of the network to 1e-6, in per unit and radians.</summary>
    /// <inheritdoc cref="Measure(Network, OpfResult)" path="/exception"/>
    public static bool IsFeasible(Network network, OpfResult result) => Passes(Measure(network, result), network.BaseMva);

    /// <summary>
    /// Recomputes every constraint of each state whose equipment the result lists, with the redispatch windows, ramps and
    /// energy balances between them. Where imbalance is priced, a bus must balance once its stated shortfall is counted.
    /// </summary>
    /// <exception cref="InputException">The result lacks a state of the study, or equipment that is in service in a state that it lists.</exception>
    public static Violation Measure(Network network, OpfResult result, OpfStudy study)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(study);
        return StudyCheck.Complete(network, study, result).Violation;
    }

    /// <summary>Whether each state that the result lists meets every constraint of the study to 1e-6, in per unit and radians.</summary>
    /// <inheritdoc cref="Measure(Network, OpfResult, OpfStudy)" path="/exception"/>
    public static bool IsFeasible(Network network, OpfResult result, OpfStudy study) => Passes(Measure(network, result, study), network.BaseMva);

    /// <summary>The cost per hour or the losses in MW, whichever the result minimised, from its outputs.</summary>
    internal static double Objective(MatchedResult matched) => matched.Minimized == OpfObjective.Losses ? LossesMw(matched) : Cost(matched);

    /// <summary>Whether every violation is within a tolerance, taken in per unit for power and voltage, and in radians for angles.</summary>
    internal static bool Passes(Violation violation, double baseMva, double tolerancePu = TolerancePu) =>
        violation.BalanceMw / baseMva <= tolerancePu
        && violation.VoltagePu <= tolerancePu
        && violation.GenerationMw / baseMva <= tolerancePu
        && violation.FlowMva / baseMva <= tolerancePu
        && double.DegreesToRadians(violation.AngleDeg) <= tolerancePu;

    private static double LossesMw(MatchedResult matched)
    {
        double losses = 0;
        foreach (var (_, output) in matched.Units)
        {
            losses += output.Mw;
        }

        foreach (var (_, use) in matched.Stores)
        {
            losses += use.DischargeMw - use.ChargeMw;
        }

        foreach (var (bus, _) in matched.Buses)
        {
            losses -= bus.LoadMw;
        }

        return losses;
    }

    private static double Cost(MatchedResult matched)
    {
        double cost = 0;
        foreach (var (unit, output) in matched.Units)
        {
            cost += (unit.Cost?.At(output.Mw) ?? 0) + (unit.ReactiveCost?.At(output.Mvar) ?? 0);
        }

        foreach (var (link, flow) in matched.DcLines)
        {
            cost += link.Cost?.At(flow.FromMw) ?? 0;
        }

        return cost;
    }
}
