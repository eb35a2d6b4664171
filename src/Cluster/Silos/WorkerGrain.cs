using Orleans.Concurrency;

namespace TwoLevelAdmm.Cluster;

/// <summary>A silo's worker, keyed by that silo's address. <see cref="IWorker"/> explains the calls. The caller watches for its death, so the long ones have no limit to speak of.</summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:10:00")]
    Task<int> Enlist(Guid run, [Immutable] byte[] study);

    [ResponseTimeout("1.00:00:00")]
    Task<Answer> Carry(JobOrder order);

    Task Halt(Guid run);

    Task Dismiss();
}

/// <summary>Reentrant, because a halt must get in while an order is carried out.</summary>
[Reentrant, KeepAlive, BesideFiles]
internal sealed class WorkerGrain(Worker worker) : Grain, IWorkerGrain
{
    public Task<int> Enlist(Guid run, byte[] study) => worker.Enlist(run, study);

    public Task<Answer> Carry(JobOrder order) => worker.Carry(order);

    public Task Halt(Guid run) => worker.Halt(run);

    public Task Dismiss() => worker.Dismiss();
}

/// <summary>A reference to a <see cref="WorkerGrain"/>. Its calls never throw, even once the caller's silo has ended: their tasks fail.</summary>
internal sealed class RemoteWorker(IWorkerGrain grain, CancellationToken ended) : IWorker
{
    public async Task<int> Enlist(Guid run, byte[] study) => await grain.Enlist(run, study).WaitAsync(ended).ConfigureAwait(false);

    public async Task<Answer> Carry(JobOrder order) => await grain.Carry(order).WaitAsync(ended).ConfigureAwait(false);

    public async Task Halt(Guid run) => await grain.Halt(run).ConfigureAwait(false);

    public async Task Dismiss() => await grain.Dismiss().ConfigureAwait(false);
}
