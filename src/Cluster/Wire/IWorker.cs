namespace TwoLevelAdmm.Cluster;

/// <summary>One step for a worker's parts of a job.</summary>
/// <param name="Run">The run.</param>
/// <param name="Job">The job's number, which rises within the run. The first order of a job makes its parts.</param>
/// <param name="Step">A <see cref="Admm.Step"/>.</param>
/// <param name="Requests">One for each part.</param>
[GenerateSerializer, Immutable]
internal sealed record JobOrder(Guid Run, long Job, int Step, byte[][] Requests);

/// <summary>A host for the states of a study, as the solving process reaches it.</summary>
internal interface IWorker
{
    /// <summary>Takes a run's network and study, in place of any other, and answers with the number of its threads.</summary>
    Task<int> Enlist(Guid run, byte[] study);

    Task<Answer> Carry(JobOrder order);

    /// <summary>Cuts the run's solves short, from now on.</summary>
    Task Halt(Guid run);

    /// <summary>Ends the run.</summary>
    Task Dismiss();
}

/// <summary>The workers that are in the cluster now.</summary>
internal interface IWorkers
{
    IReadOnlyList<string> Workers { get; }

    IWorker ReachWorker(string address);

    /// <summary>Whether the process that had this address still answers at it. This finds a death sooner than the members' vote.</summary>
    Task<bool> Answers(string address);
}
