using System.Threading.Channels;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Cluster;

/// <summary>Holds one run's study, and the parts of its current job.</summary>
/// <param name="threads">The most threads that solve them.</param>
/// <param name="log">Told of each run.</param>
internal sealed class Worker(int threads, Action<string>? log) : IWorker, IResident, IDisposable
{
    /// <summary>Held while parts work, so an order for a new job waits for the last of an abandoned one.</summary>
    private readonly Lock _busy = new();
    private readonly Channel<long> _endings = Channel.CreateUnbounded<long>();
    private volatile Engagement? _run;
    private (long Number, IPartJob? Parts) _job;
    private long _steps;

    public IMembers Members { get; set; } = null!;

    /// <summary>For each run that has ended, the steps taken here.</summary>
    public ChannelReader<long> Endings => _endings.Reader;

    public Task<int> Enlist(Guid run, byte[] study) => Task.Run(() =>
    {
        if (_run?.Id != run)
        {
            var pack = StudyPack.From(study);
            Begin(run, pack);
            int periods = pack.Study.Periods.Count;
            log?.Invoke(FormattableString.Invariant($"Working on {pack.Network.Name}, with {(periods > 0 ? periods : pack.Study.Contingencies.Count)} {(periods > 0 ? "periods" : "contingencies")}."));
        }

        return threads;
    });

    public void Begin(Guid run, StudyPack pack)
    {
        var halt = new CancellationTokenSource();
        Replace(new(run, new(pack.Network, pack.Study, pack.Objective, new Deadline(null, halt.Token)), halt));
    }

    /// <summary>On another thread, so that <see cref="Halt"/> can get in.</summary>
    public Task<Answer> Carry(JobOrder order) => Task.Run(() =>
    {
        lock (_busy)
        {
            if (_run is not { } run || run.Id != order.Run || order.Job < _job.Number)
            {
                return Answer.Of(Fault.OutOfTurn, "The worker is at another job.");
            }

            try
            {
                return Take(run, order);
            }
            catch (Exception error)
            {
                log?.Invoke(error.Message);
                return Answer.Of(Fault.Failed, error.Message);
            }
        }
    });

    public Task Halt(Guid run) => _run is { } current && current.Id == run ? current.Halt.CancelAsync() : Task.CompletedTask;

    public Task Dismiss() => Task.Run(() =>
    {
        long steps = _steps;
        Replace(null);
        _endings.Writer.TryWrite(steps);
    });

    public void Dispose() => Replace(null);

    private Answer Take(Engagement run, JobOrder order)
    {
        if (order.Job > _job.Number)
        {
            _job.Parts?.Dispose();
            _job = (order.Job, new LocalHosts(run.Host.NewPart, threads).Open(order.Requests.Length));
        }

        var parts = _job.Parts!;
        Packing.RequireCount(order.Requests, parts.Requests.Count, "the coordinator");
        for (int part = 0; part < order.Requests.Length; part++)
        {
            parts.Requests[part].Unpack(order.Requests[part], mustBeFinite: false);
        }

        _steps++;
        parts.Exchange((Step)order.Step);
        return new([.. parts.Replies.Select(Packing.Pack)]);
    }

    private void Replace(Engagement? run)
    {
        _run?.Halt.Cancel();
        lock (_busy)
        {
            _job.Parts?.Dispose();
            (_run, _job, _steps) = (run, default, 0);
        }
    }

    private sealed record Engagement(Guid Id, StudyHost Host, CancellationTokenSource Halt);
}
