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
        var regions = Session = new(layout, present, options.Patience, Abandoned);
        if (layout.Ties is null && !options.IsSupervised)
        {
            // The roll call has compared lists of tie-lines, and supervised agents have their regions from this process.
            regions.Send(new CompareOrder());
        }

        var (agreed, warnings) = Terms(present);
        Coordinator? coordinator = null;
        coordinator = new(new RegionDecomposition(regions, agreed.Part), agreed, progress, deadline)
        {
            HasEarlierResult = HasEarlierResult,
            BetweenRounds = finishIsNext => Checkpoints?.TakeIfDue(coordinator!, regions, finishIsNext),
        };
        Checkpoints?.Restore(coordinator, regions);
        var study = settings.Options.Study;
        var outline = coordinator.Run() with
        {
            Case = CaseName(present),
            Method = settings.MethodName,
            Minimized = settings.Options.Objective,
            ImbalancePrice = study.SoftBalance ? study.ImbalancePrice : null,
            Warnings = warnings,
        };

        // Each region checks itself, and a claim of optimality stands only if they all bear it out.
        regions.Send(new CheckOrder(outline.Minimized));
        Finding[] findings = [.. regions.Replies.Select(Finding.Read)];
        var whole = findings.Aggregate((all, next) => all.Merge(next));
        var result = Conclusion.Judged(whole.Fill(outline), whole.BaseMva);
        int[] unbalanced = [.. Enumerable.Range(0, findings.Length).Where(region => findings[region].ImbalanceMw > 0)];
        if (unbalanced is not [] && result.Status.IsSolution())
        {
            result = result with { Causes = [$"There is imbalance in {layout.Names.Of(unbalanced)}. Each operator's result says where."] };
        }

        // Whoever supervises the agents holds the whole network, and looks for causes there.
        if (result.Status == OpfStatus.Infeasible && !options.IsSupervised)
        {
            result = Inquest.Hold(regions, result, layout.Names, maySolve: agreed.Finish, deadline);
        }

        regions.Send(new WriteOrder(Outline(result)));
        return options.Gather ? Gather(regions, present, result, whole) : result;
    }

    /// <summary>The settings that every agent allows, and what to tell the user of them.</summary>
    private (AdmmSettings Settings, string[] Warnings) Terms(Member[] present)
    {
        int[] vetoes = [.. present.Where(member => member.Card.AdmmOnly).SelectMany(member => member.Card.Regions)];
        if (vetoes is [])
        {
            return (settings, []);
        }

        string warning = $"Only ADMM's vectors may leave {layout.Names.Of(vetoes)}, so the run starts flat and has no finish: it ends at consensus, at best.";
        options.Log?.Invoke(warning);
        return (new(settings.Options with { Finish = false, Parameters = settings.Options.Parameters with { FlatStart = true } }), [warning]);
    }

    private string CaseName(Member[] present) => layout.Ties is { } ties ? string.Join(" + ", ties.Regions) : present[0].Card.Case;

    /// <summary>What the agents learn of the outcome. The whole network's cost and violations are not their business.</summary>
    private static byte[] Outline(OpfResult result)
    {
        using var text = new MemoryStream();
        ResultFile.Write(text, new()
        {
            Case = result.Case,
            Method = result.Method,
            Status = result.Status,
            Message = result.Message,
            Minimized = result.Minimized,
            ImbalancePrice = result.ImbalancePrice,
            Regions = result.Regions,
            Iterations = result.Iterations,
            Warnings = result.Warnings,
        });
        return text.ToArray();
    }

    private OpfResult Gather(RemoteRegions regions, Member[] present, OpfResult result, Finding whole)
    {
        int[] withheld = [.. present.Where(member => !member.Card.SharesResult).SelectMany(member => member.Card.Regions)];
        if (withheld is not [])
        {
            return result with { Warnings = [.. result.Warnings, $"The solution was not gathered, since that of {layout.Names.Of(withheld)} is not shared. Each agent has written its own part."] };
        }

        // The last iterate of a failed run may well hold values that are not finite.
        regions.Send(new ShareOrder(), mustBeFinite: result.Status.IsSolution());
        ResultShare[] shares = [.. regions.Replies.Select(ResultShare.Read)];
        return (layout.Ties is { } ties ? CommonNumbering.Of(shares, ties) : shares) is { } numbered
            ? ResultShare.Join(numbered, result, whole)
            : result with { Warnings = [.. result.Warnings, "The solution was not gathered, since the regions' bus numbers are too large, or negative, to be told apart. Each agent has written its own part."] };
    }
}
