using System.Diagnostics;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Solves AC optimal power flow. Call <see cref="Solve"/> for one network, or keep an instance and call
/// <see cref="Next"/> for a series of similar ones. Separate solves share nothing and may run at once; an instance
/// serves one thread at a time.
/// </summary>
public sealed class OpfSolver
{
    private readonly AdmmSettings _settings;
    private readonly IGridRun _inParts;
    private readonly WholeRun _whole;
    private OpfResult? _lastSolution;

    /// <summary>Finds the optimum without contingencies, from which a secure dispatch starts.</summary>
    private OpfSolver? _plain;

    /// <summary>Makes a solver for a series of networks.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public OpfSolver(OpfOptions? options = null)
        : this(new RegionalRun(new(options ?? new())))
    {
    }

    internal OpfSolver(IGridRun inParts) => (_settings, _inParts, _whole) = (inParts.Settings, inParts, new(inParts.Settings));

    /// <summary>Gives hosts elsewhere for the states of a study. Without it they are solved on threads.</summary>
    internal Func<Network, OpfOptions, Deadline, IPartHosts>? Hosts { get; init; }

    /// <summary>Solves one network. However the run ends, the outcome is in the result, with the last iterate.</summary>
    /// <param name="network">The network.</param>
    /// <param name="options">Settings; null takes the defaults.</param>
    /// <param name="progress">Told of each round and Newton step, on the calling thread.</param>
    /// <param name="cancellationToken">Ends the run with <see cref="OpfStatus.Stopped"/>.</param>
    /// <exception cref="InputException">The network is inconsistent, lacks costs, or does not fit the options.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static OpfResult Solve(Network network, OpfOptions? options = null, IProgress<OpfIteration>? progress = null, CancellationToken cancellationToken = default) =>
        new OpfSolver(options).Next(network, progress, cancellationToken);

    /// <summary>
    /// Solves the next network of a series, starting from the last solution found. While only loads, limits and costs
    /// change, the partition and the matrices' analysis are kept too. Any other change is allowed, and costs more.
    /// </summary>
    /// <inheritdoc cref="Solve" path="/param"/>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public OpfResult Next(Network network, IProgress<OpfIteration>? progress = null, CancellationToken cancellationToken = default) =>
        Run(network, _settings.Options, progress, new(_settings.Options.TimeLimit, cancellationToken));

    /// <summary>
    /// Solves the next schedule of a rolling horizon, starting from the last one found, moved on by a period. The
    /// network gives the stores' energy at the new start.
    /// </summary>
    /// <param name="network">The network.</param>
    /// <param name="periods">The periods, in place of those in the options.</param>
    /// <param name="progress">Told of each round and Newton step, on the calling thread.</param>
    /// <param name="cancellationToken">Ends the run with <see cref="OpfStatus.Stopped"/>.</param>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public OpfResult NextSchedule(Network network, IReadOnlyList<Period> periods, IProgress<OpfIteration>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(periods);
        var options = _settings.Options;
        return Run(network, options with { Study = options.Study with { Periods = periods } }, progress, new(options.TimeLimit, cancellationToken));
    }

    private OpfResult Run(Network network, OpfOptions options, IProgress<OpfIteration>? progress, Deadline deadline)
    {
        ArgumentNullException.ThrowIfNull(network);
        StudyRules.Require(options);
        long started = Stopwatch.GetTimestamp();
        List<string> warnings = [];
        var grid = Grid.Of(network, warnings);
        grid.RequireCosts(options.Objective, network.Name);
        var earlier = _lastSolution is not null ? EarlierResult.IfCovering(_lastSolution, grid) : options.Start is { } start ? EarlierResult.Of(start, grid) : null;
        var job = new GridJob(network, grid, earlier, progress, deadline);
        var found = options.Study.HasStates
            ? Conclusion.Of(network, grid, SolveStates(job, options) with { Minimized = options.Objective }, options, deadline)
            : Conclusion.Completed(grid, Starts.Best(_whole.Suits(grid) ? _whole : _inParts, job, options), options, deadline);
        var result = found with { Case = network.Name, Method = _settings.MethodName, Warnings = [.. warnings.Union(found.Warnings)] };
        _lastSolution = result.Status.IsSolution() ? result : _lastSolution;
        return result with { SolveSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
    }

    private OpfResult SolveStates(GridJob job, OpfOptions options)
    {
        var (network, grid, earlier, progress, deadline) = job;
        StudyRules.Require(options.Study, network, grid);
        using var run = new StudyRun(new(network, options.Study, options.Objective, deadline, grid), _settings, Hosts?.Invoke(network, options, deadline), progress, deadline);
        if (options.Study.Periods.Count > 0)
        {
            return run.Schedule(earlier is null ? null : _lastSolution ?? options.Start);
        }

        _plain ??= new(options with { Method = OpfMethod.Central, Study = options.Study with { Contingencies = [] } });
        var plain = _plain.Run(network, _plain._settings.Options, progress, deadline);
        return plain.Status == OpfStatus.Optimal ? run.Secure(plain) with { Warnings = plain.Warnings } : plain;
    }
}
