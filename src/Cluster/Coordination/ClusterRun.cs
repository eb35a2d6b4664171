using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Runs the <see cref="Coordinator"/> over agents, in as many sessions as faults make necessary.</summary>
/// <param name="layout">Who borders whom.</param>
/// <param name="members">Gives the cluster, for each roll call.</param>
/// <param name="settings">The algorithm's settings.</param>
/// <param name="options">The cluster's settings.</param>
internal sealed class ClusterRun(Layout layout, Func<IMembers> members, AdmmSettings settings, CoordinatorOptions options)
{
    /// <summary>A fault that comes back this often, with no checkpoint between, will not go away.</summary>
    private const int MostFaults = 5;

    private readonly Roster _roster = new(layout, members, options);

    /// <summary>Without them, a fault takes the run back to its beginning.</summary>
    public Checkpoints? Checkpoints { get; init; }

    /// <summary>Whether the agents hold an earlier result to start from.</summary>
    public bool HasEarlierResult { get; init; }

    /// <summary>Ends the run at once, with no result.</summary>
    public CancellationToken Abandoned { get; init; }

    /// <summary>The session in progress, or the last.</summary>
    public RemoteRegions? Session { get; private set; }

    /// <exception cref="ArgumentException">The options ask for something that needs the whole network in one place.</exception>
    public static void RequireRegional(OpfOptions options)
    {
        if (options.Method == OpfMethod.Central)
        {
            throw new ArgumentException("The central method has no regions, so it runs in one process only.");
        }
    }

    /// <summary>Runs to the end, and dismisses the agents. If it is cancelled while it waits for some, the others go on waiting.</summary>
    public OpfResult Run(IProgress<OpfIteration>? progress, Deadline deadline)
    {
        var result = OrGiveUp(() => Persist(progress, deadline));
        bool mayResume = result.Status == OpfStatus.Stopped;
        if (!mayResume)
        {
            Checkpoints?.Delete();
        }

        _roster.Dismiss(null, mayResume);
        return result;
    }

    /// <summary>Waits for every agent, for a caller that starts its clock only then.</summary>
    public void AwaitAgents(CancellationToken cancellationToken) => OrGiveUp(() => _roster.Complete(cancellationToken));

    private T OrGiveUp<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is ClusterException or ProtocolException)
        {
            _roster.Dismiss(error.Message, keepCheckpoints: true);
            throw new ClusterException(error.Message, error);
        }
    }

    private OpfResult Persist(IProgress<OpfIteration>? progress, Deadline deadline)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, Abandoned);
        for (int faults = 0; ;)
        {
            var present = _roster.Complete(waiting.Token);
            int? taken = Checkpoints?.Taken;
            try
            {
                return Attempt(present, progress, deadline);
            }
            catch (SessionLostException lost)
            {
                faults = Checkpoints?.Taken == taken ? faults + 1 : 1;
                if (faults == MostFaults)
                {
                    throw new ClusterException(FormattableString.Invariant($"The run was given up after {MostFaults} faults in a row. {lost.Message}"));
                }

                if (lost.Fault != Fault.NoCheckpoint)
                {
                    options.Log?.Invoke(lost.Message);
                }
            }
        }
    }

    private OpfResult Attempt(Member[] present, IProgress<OpfIteration>? progress, Deadline deadline)
    {
        var regions = Session = new(present, options.Patience, Abandoned);
        Coordinator? coordinator = null;
        coordinator = new(new RegionDecomposition(regions, settings.Part), settings, progress, deadline)
        {
            HasEarlierResult = HasEarlierResult,
            BetweenRounds = finishIsNext => Checkpoints?.TakeIfDue(coordinator!, regions, finishIsNext),
        };
        Checkpoints?.Restore(coordinator, regions);
        var outline = coordinator.Run() with { Case = present[0].Card.Case, Method = settings.MethodName, Minimized = settings.Options.Objective };
        var result = Check(regions, outline);
        regions.Send(new WriteOrder(Outline(result)));
        return options.Gather ? Gather(regions, present, result) : result;
    }

    /// <summary>Has each region check itself, and withdraws a claim of optimality that they do not all bear out.</summary>
    private static OpfResult Check(RemoteRegions regions, OpfResult outline)
    {
        regions.Send(new CheckOrder(outline.Minimized));
        var (baseMva, objective, worst) = regions.Replies.Select(Finding.Read).Aggregate((all, next) => all.Merge(next));
        var result = outline with { Objective = objective, Violation = worst };
        return Conclusion.Judged(result, baseMva);
    }

    /// <summary>What the agents learn of the outcome. The whole network's cost and violations are not their business.</summary>
    private static byte[] Outline(OpfResult result)
    {
        using var text = new MemoryStream();
        ResultFile.Write(text, new() { Case = result.Case, Method = result.Method, Status = result.Status, Message = result.Message, Minimized = result.Minimized, Regions = result.Regions, Iterations = result.Iterations });
        return text.ToArray();
    }

    private static OpfResult Gather(RemoteRegions regions, Member[] present, OpfResult result)
    {
        int[] withheld = [.. present.Where(member => !member.Card.SharesResult).SelectMany(member => member.Card.Regions)];
        if (withheld is not [])
        {
            return result with { Warnings = [$"The solution was not gathered, since that of {RegionData.Name(withheld)} is not shared. Each agent has written its own part."] };
        }

        // The last iterate of a failed run may well hold values that are not finite.
        regions.Send(new ShareOrder(), mustBeFinite: result.Status.IsSolution());
        return ResultShare.Join([.. regions.Replies.Select(ResultShare.Read)], result);
    }
}
