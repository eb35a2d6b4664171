using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>A validated problem, as the pipeline hands it to a run.</summary>
/// <param name="Network">The network as the user gave it.</param>
/// <param name="Grid">What is in service.</param>
/// <param name="Earlier">A result to start from.</param>
/// <param name="Progress">Told of each round and Newton step.</param>
/// <param name="Deadline">Ends the run early.</param>
internal sealed record GridJob(Network Network, Grid Grid, EarlierResult? Earlier, IProgress<OpfIteration>? Progress, Deadline Deadline)
{
    /// <inheritdoc cref="AdmmSettings.Scatter"/>
    public int? Scatter { get; init; }
}

/// <summary>The one stage of the pipeline that depends on the method and on where it runs.</summary>
internal interface IGridRun
{
    AdmmSettings Settings { get; }

    /// <summary>The run's claim, counts and equipment. Nothing in it has been checked.</summary>
    OpfResult Solve(GridJob job);
}
