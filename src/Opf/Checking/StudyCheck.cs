using static System.FormattableString;

namespace TwoLevelAdmm.Opf;

/// <summary>What the check finds in the state after one contingency.</summary>
internal readonly record struct ContingencyFinding(Violation Violation, double ImbalanceMw, double LostLoadMw);

/// <summary>The check of every state of a study, and of the limits between states. It may be used by many threads at once.</summary>
internal sealed class StudyCheck(Network network, OpfStudy study)
{
    private readonly Lazy<OutageSurvey> _outages = new(() => new(network));

    /// <inheritdoc cref="Recompute"/>
    public static OpfResult Complete(Network network, OpfStudy study, OpfResult result) => new StudyCheck(network, study).Recompute(result, new());

    /// <summary>Checks a contingency's state, and that it lies within reach of the base state.</summary>
    /// <exception cref="InputException">The state lacks equipment that the contingency leaves in service.</exception>
    public ContingencyFinding After(Contingency contingency, StateResult baseState, StateResult state)
    {
        var worst = new WorstExcesses();
        var (imbalanceMw, lostLoadMw) = VisitContingency(contingency, baseState, state, worst);
        return new(worst.ToViolation(), imbalanceMw, lostLoadMw);
    }

    /// <summary>
    /// The result with its costs, imbalance, loads, security and violations as its voltages and outputs give them. A
    /// contingency that lists no equipment is taken at its word.
    /// </summary>
    /// <exception cref="InputException">The result lacks a state of the study, or equipment that is in service.</exception>
    public OpfResult Recompute(OpfResult result, WorstExcesses worst)
    {
        if (result.Periods.Count != study.Periods.Count)
        {
            throw Misfit(Invariant($"it has {result.Periods.Count} periods, and the profile {study.Periods.Count}"));
        }

        result = study.Periods.Count == 0 ? WithSnapshot(result, worst) : WithPeriods(result, worst);
        result = study.Contingencies.Count + result.Contingencies.Count == 0 ? result : WithContingencies(result, worst);
        bool isPriced = study.SoftBalance || study.Contingencies.Count > 0;
        return result with
        {
            Objective = isPriced ? result.Cost + (study.ImbalancePrice * result.ImbalanceMw) : result.Cost,
            ImbalancePrice = isPriced ? study.ImbalancePrice : null,
            Violation = worst.ToViolation(),
        };
    }

    private OpfResult WithSnapshot(OpfResult result, WorstExcesses worst)
    {
        var matched = new MatchedResult(network, result);
        if (study.KeepEnergy)
        {
            worst.AddEnergyChange(network, matched, where: null);
        }

        return result with { ImbalanceMw = Visit(matched, study.SoftBalance, worst, where: null), Cost = SolutionCheck.Objective(matched) };
    }

    private OpfResult WithPeriods(OpfResult result, WorstExcesses worst)
    {
        var periods = new PeriodResult[study.Periods.Count];
        var stores = network.Storage;
        for (int index = 0; index < periods.Length; index++)
        {
            var (period, solved) = (study.Periods[index], result.Periods[index]);
            string where = Invariant($"in period {period.Label ?? (object)(index + 1)}");
            var matched = new MatchedResult(period.Apply(network) with { Storage = stores }, solved, result.Minimized, where);
            periods[index] = solved with
            {
                Hours = period.Hours,
                ImbalanceMw = Visit(matched, study.SoftBalance, worst, where),
                Cost = SolutionCheck.Objective(matched),
                LoadMw = matched.Buses.Sum(each => each.Bus.LoadMw),
            };
            if (index > 0)
            {
                worst.AddMovement(periods[index - 1], matched, row => period.Hours * study.RampMwPerHour(network.Generators[row - 1]), where);
            }

            if (study.KeepEnergy && index == periods.Length - 1)
            {
                worst.AddEnergyChange(network, matched, where);
            }

            stores = StoresAfter(matched);
        }

        // The result's own lists repeat the first period, and readers rely on them.
        Visit(new(study.Periods[0].Apply(network), result), study.SoftBalance, worst, "in the first period's copy at the top of the result");
        return result with { Periods = periods, Cost = periods.Sum(period => period.Hours * period.Cost), ImbalanceMw = periods.Sum(period => period.Hours * period.ImbalanceMw) };
    }

    private OpfResult WithContingencies(OpfResult result, WorstExcesses worst)
    {
        // A run that found no base state has come to no contingency.
        if (result.Contingencies.Count == 0 && !result.Status.IsSolution())
        {
            return result with { Secure = false, Contingencies = [.. study.Contingencies.Select(contingency => new ContingencyResult { Name = contingency.Name })] };
        }

        var unmatched = new Dictionary<string, ContingencyResult>(StringComparer.Ordinal);
        if (result.Contingencies.FirstOrDefault(state => !unmatched.TryAdd(state.Name, state)) is { } repeated)
        {
            throw Misfit($"it has the contingency '{repeated.Name}' twice");
        }

        var states = new List<ContingencyResult>(study.Contingencies.Count);
        foreach (var contingency in study.Contingencies)
        {
            var state = unmatched.Remove(contingency.Name, out var found) ? found : throw Misfit($"it has no contingency '{contingency.Name}'");
            if (state.Verified && state.Buses.Count > 0)
            {
                var (imbalanceMw, lostLoadMw) = VisitContingency(contingency, result, state, worst);
                state = state with { ImbalanceMw = imbalanceMw, LostLoadMw = lostLoadMw };
            }

            states.Add(state);
        }

        if (unmatched.Count > 0)
        {
            throw Misfit($"it has the contingency '{unmatched.Keys.First()}', which the list lacks");
        }

        double wholeMw = result.ImbalanceMw + states.Where(state => state.Verified).Sum(state => state.ImbalanceMw);
        bool isSecure = wholeMw == 0 && states.TrueForAll(state => state.Verified) && SolutionCheck.Passes(worst.ToViolation(), network.BaseMva);
        return result with { Contingencies = states, ImbalanceMw = wholeMw, Secure = isSecure };
    }

    private (double ImbalanceMw, double LostLoadMw) VisitContingency(Contingency contingency, StateResult baseState, StateResult state, WorstExcesses worst)
    {
        string where = $"after '{contingency.Name}'";
        var (left, lostLoadMw) = _outages.Value.After(contingency);
        var matched = new MatchedResult(left, state, OpfObjective.Cost, where);
        worst.AddMovement(baseState, matched, row => study.RedispatchMw(network.Generators[row - 1]), where);
        return (Visit(matched, isSoft: true, worst, where), lostLoadMw);
    }

    /// <summary>Measures a state's own constraints, and returns its imbalance.</summary>
    private static double Visit(MatchedResult matched, bool isSoft, WorstExcesses worst, string? where)
    {
        var sweep = new ConstraintSweep(matched, isSoft: isSoft);
        worst.Add(sweep, where);
        return sweep.ImbalanceMw;
    }

    private static Store[] StoresAfter(MatchedResult matched)
    {
        Store[] stores = [.. matched.Network.Storage];
        foreach (var (store, use) in matched.Stores)
        {
            stores[use.Row - 1] = store with { EnergyMwh = ConstraintSweep.EnergyAfterMwh(store, use, matched.Network.PeriodHours) };
        }

        return stores;
    }

    private InputException Misfit(string cause) => new($"The result does not fit this study of {network.Name}: {cause}.");
}
