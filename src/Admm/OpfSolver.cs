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

    /// <summary>Makes a solver for a series of networks.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public OpfSolver(OpfOptions? options = null)
        : this(new RegionalRun(new(options ?? new())))
    {
    }

    internal OpfSolver(IGridRun inParts) => (_settings, _inParts, _whole) = (inParts.Settings, inParts, new(inParts.Settings));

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
    public OpfResult Next(Network network, IProgress<OpfIteration>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        long started = Stopwatch.GetTimestamp();
        var options = _settings.Options;
        var deadline = new Deadline(options.TimeLimit, cancellationToken);
        List<string> warnings = [];
        var grid = Grid.Of(network, warnings);
        grid.RequireCosts(options.Objective, network.Name);

        var earlier = _lastSolution is not null ? EarlierResult.IfCovering(_lastSolution, grid) : options.Start is { } start ? EarlierResult.Of(start, grid) : null;
        var found = (_whole.Suits(grid) ? _whole : _inParts).Solve(new(network, grid, earlier, progress, deadline));
        var result = Conclusion.Of(network, grid, found with { Case = network.Name, Method = _settings.MethodName, Minimized = options.Objective, Warnings = warnings }, options, deadline);
        _lastSolution = result.Status.IsSolution() ? result : _lastSolution;
        return result with { SolveSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
    }
}
