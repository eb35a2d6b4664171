using System.Collections.Concurrent;
using System.Diagnostics;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using static System.FormattableString;

namespace TwoLevelAdmm.Cluster;

/// <summary>A worker that has the study.</summary>
/// <param name="Address">Its address; null for this process.</param>
/// <param name="Worker">The way to it.</param>
/// <param name="Threads">Its threads.</param>
/// <param name="Answers">Whether it is still there.</param>
internal sealed record Hand(string? Address, IWorker Worker, int Threads, Func<Task<bool>> Answers)
{
    public string Name => Address is null ? "this process" : $"the worker at {Addresses.Show(Address)}";
}

/// <summary>The workers of one run, as hosts for its states. Each is given the study when it joins, and a share of every job from the next on.</summary>
internal sealed class Crew : IPartHosts
{
    /// <summary>A worker that is lost, or cannot be enlisted, this often is left alone.</summary>
    private const int MostTries = 3;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50), DismissalLimit = TimeSpan.FromSeconds(5);

    private readonly Guid _run = Guid.NewGuid();
    private readonly StudyPack _pack;
    private readonly Lazy<byte[]> _bytes;
    private readonly CoordinatorOptions _options;
    private readonly Deadline _deadline;
    private readonly Lazy<Hand> _local;
    private readonly ConcurrentDictionary<string, Hand> _hands = [];
    private readonly CancellationTokenSource _ended = new();
    private readonly Task _scouting;
    private volatile IWorkers? _cluster;
    private bool _hasWaited;
    private long _jobs;

    /// <param name="pack">The study.</param>
    /// <param name="cluster">Gives the cluster, and may block until it is joined again.</param>
    /// <param name="options">The cluster's settings.</param>
    /// <param name="threads">This process's threads.</param>
    /// <param name="deadline">Ends the run early.</param>
    public Crew(StudyPack pack, Func<IWorkers> cluster, CoordinatorOptions options, int threads, Deadline deadline)
    {
        (_pack, _bytes, _options, _deadline) = (pack, new(pack.ToBytes), options, deadline);
        _local = new(() => Local(threads));
        _scouting = Task.Factory.StartNew(() => Scout(cluster), TaskCreationOptions.LongRunning);
    }

    /// <summary>How many workers the first job waits for.</summary>
    public required Func<int> Expected { get; init; }

    /// <summary>Called once the workers are dismissed. It must end any wait of the cluster's source.</summary>
    public Action? Ended { get; init; }

    public int Threads => Hands().Sum(hand => hand.Threads);

    public IPartJob Open(int parts) => new CrewJob(Hands(), parts, new(_run, ++_jobs, 0, []), _deadline, Lose);

    public void Dispose()
    {
        _ended.Cancel();
        if (_cluster is { } cluster && !_options.IsSupervised)
        {
            var dismissals = Task.Run(() => Task.WhenAll(cluster.Workers.Select(address => cluster.ReachWorker(address).Dismiss())));
            dismissals.Ignore();
            Task.WaitAny([dismissals], DismissalLimit);
        }

        Ended?.Invoke();
        _scouting.Wait();
        _ended.Dispose();
        if (_local.IsValueCreated)
        {
            ((Worker)_local.Value.Worker).Dispose();
        }
    }

    /// <summary>This process takes a share too, unless it has children to work for it. So a run is never left without a host.</summary>
    private Hand[] Hands()
    {
        if (!_hasWaited)
        {
            AwaitWorkers();
            _hasWaited = true;
        }

        Hand[] remote = [.. _hands.Values.OrderBy(hand => hand.Address, StringComparer.Ordinal)];
        return _options.IsSupervised && remote is not [] ? remote : [.. remote, _local.Value];
    }

    private void AwaitWorkers()
    {
        if (_hands.Count < _options.Workers)
        {
            _options.Log?.Invoke(Invariant($"Waiting up to {_options.Patience.TotalSeconds} s for {_options.Workers} worker{(_options.Workers == 1 ? "" : "s")}."));
        }

        for (long started = Stopwatch.GetTimestamp(); _hands.Count < Expected() && _deadline.Reached is null; Thread.Sleep(Pause))
        {
            if (Stopwatch.GetElapsedTime(started) > _options.Patience)
            {
                _options.Log?.Invoke(Invariant($"Only {_hands.Count} came. The run begins, and others may still join it."));
                return;
            }
        }
    }

    private Hand Local(int threads)
    {
        var worker = new Worker(threads, null);
        worker.Begin(_run, _pack);
        return new(null, worker, threads, () => Task.FromResult(true));
    }

    private void Lose(Hand hand)
    {
        _hands.TryRemove(hand.Address!, out _);
        _options.Log?.Invoke($"Lost {hand.Name}. Its states go to the others.");
    }

    private void Scout(Func<IWorkers> members)
    {
        Dictionary<string, (int Tries, Task Last)> known = [];
        do
        {
            try
            {
                var cluster = _cluster = members();
                foreach (string address in cluster.Workers)
                {
                    if (known.GetValueOrDefault(address) is (var tries, null or { IsCompleted: true }) && tries < MostTries && !_hands.ContainsKey(address))
                    {
                        known[address] = (tries + 1, Enlist(cluster, address));
                    }
                }
            }
            catch (Exception error)
            {
                if (error is not OperationCanceledException && !_ended.IsCancellationRequested)
                {
                    _options.Log?.Invoke($"{error.Message} No more workers can join.");
                }

                return;
            }
        }
        while (!_ended.Token.WaitHandle.WaitOne(Pause));
    }

    private async Task Enlist(IWorkers cluster, string address)
    {
        var worker = cluster.ReachWorker(address);
        try
        {
            if (await cluster.Answers(address))
            {
                var hand = _hands[address] = new(address, worker, Math.Max(1, await worker.Enlist(_run, _bytes.Value)), () => cluster.Answers(address));
                if (!_options.IsSupervised)
                {
                    _options.Log?.Invoke(Invariant($"Found {hand.Name}, with {hand.Threads} thread{(hand.Threads == 1 ? "" : "s")}."));
                }
            }
        }
        catch (Exception error)
        {
            _options.Log?.Invoke($"The worker at {Addresses.Show(address)} could not be given the study: {error.Message}");
        }
    }
}
