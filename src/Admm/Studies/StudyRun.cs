using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The pipeline's run for a study of several states.</summary>
internal sealed class StudyRun : IDisposable
{
    private readonly AdmmSettings _settings;
    private readonly StateSet _set;
    private readonly IPartHosts _hosts;
    private readonly StudyLog _log;
    private readonly Deadline _deadline;

    /// <param name="host">The study, as this process knows it.</param>
    /// <param name="settings">The method's settings.</param>
    /// <param name="hosts">Hosts elsewhere, which this run disposes of; null for threads.</param>
    /// <param name="progress">Told of each round, Newton step and batch of contingencies.</param>
    /// <param name="deadline">Ends the run early.</param>
    public StudyRun(StudyHost host, AdmmSettings settings, IPartHosts? hosts, IProgress<OpfIteration>? progress, Deadline deadline) =>
        (_settings, _set, _hosts, _log, _deadline) = (settings, host.Set, hosts ?? new LocalHosts(host.NewPart, settings.Threads), new(progress), deadline);

    /// <param name="earlier">A result to start from.</param>
    public OpfResult Schedule(OpfResult? earlier)
    {
        var solver = new StateSolver(_set, _settings, _hosts, _log, _deadline);
        var (verdict, periods, causes) = new ScheduleSearch((PeriodSet)_set, solver, _settings.Threads).Run(earlier);
        return GridResult.Of(periods[0]).Fill(_log.Outline(verdict)) with { Periods = periods, Causes = causes };
    }

    /// <param name="plain">The optimum without contingencies.</param>
    public OpfResult Secure(OpfResult plain)
    {
        var (set, options) = ((ContingencySet)_set, _settings.Options);
        var search = new SecureSearch(set, new(set, _settings, _hosts, _log, _deadline), new(_hosts, options.AllStates, _log, _deadline), _deadline);
        var baseProblem = new StateProblem(set, 0, set.ModelOf(0));
        var first = new Standing(set, baseProblem.PointOf(EarlierResult.Of(plain)));
        _log.Append(plain);
        var (verdict, standing) = search.Run(first, options.Starts);
        var result = baseProblem.Fill(_log.Outline(verdict), standing.Base);
        var contingencies = SecurityAccount.Of(set, search.Working, first, standing, options.AllStates);
        return result with
        {
            Buses = SecurityAccount.WithWholePrices(result.Buses, contingencies),
            Contingencies = contingencies,
            PlainObjective = plain.Objective,
            LowerBound = plain.LowerBound,
            StartObjectives = standing == first ? plain.StartObjectives : search.StartObjectives,
        };
    }

    public void Dispose() => _hosts.Dispose();
}
