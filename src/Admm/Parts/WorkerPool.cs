using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Runs a fixed number of jobs on the caller's thread and some helpers, many times a millisecond. Each thread starts on
/// the same jobs every time, which keeps their data in its cache, and then takes what others have not begun.
/// </summary>
internal sealed class WorkerPool : IDisposable
{
    /// <summary>How long a thread spins before it sleeps. It spans the coordinator's serial work between two steps.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(10);

    private readonly Thread[] _helpers;
    private readonly object _gate = new();

    /// <summary>For each job, the last batch in which a thread took it.</summary>
    private readonly int[] _taken;
    private readonly Exception?[] _errors;
    private Action<int> _job = _ => { };
    private int _batch;
    private int _unfinished;
    private int _sleepers;
    private volatile bool _closed;

    public WorkerPool(int threads, int jobs)
    {
        (_taken, _errors) = (new int[jobs], new Exception?[jobs]);
        _helpers = [.. Enumerable.Range(1, Math.Min(threads, jobs) - 1).Select(rank => new Thread(() => Help(rank)) { IsBackground = true, Name = "TwoLevelAdmm worker" })];
        Array.ForEach(_helpers, helper => helper.Start());
    }

    /// <summary>Works out one value for each index, on threads that end with the call.</summary>
    public static T[] Map<T>(int threads, int count, Func<int, T> job)
    {
        var values = new T[count];
        using var pool = new WorkerPool(threads, count);
        pool.Run(index => values[index] = job(index));
        return values;
    }

    /// <summary>Runs the job once for each index, and rethrows the failure of the first that failed.</summary>
    public void Run(Action<int> job)
    {
        (_job, _unfinished) = (job, _taken.Length);
        Work(0, Interlocked.Increment(ref _batch), wake: true);
        Await(static (pool, _) => Volatile.Read(ref pool._unfinished) == 0, 0);
        if (Array.Find(_errors, error => error is not null) is { } first)
        {
            Array.Clear(_errors);
            ExceptionDispatchInfo.Throw(first);
        }
    }

    public void Dispose()
    {
        _closed = true;
        Interlocked.MemoryBarrier();
        Wake();
        Array.ForEach(_helpers, helper => helper.Join());
    }

    private void Help(int rank)
    {
        for (int seen = 0; !_closed;)
        {
            Await(static (pool, last) => Volatile.Read(ref pool._batch) != last || pool._closed, seen);
            Work(rank, seen = Volatile.Read(ref _batch), wake: false);
        }
    }

    private void Work(int rank, int batch, bool wake)
    {
        if (wake)
        {
            Wake();
        }

        int jobs = _taken.Length, first = rank * jobs / (_helpers.Length + 1), own = ((rank + 1) * jobs / (_helpers.Length + 1)) - first;
        for (int k = 0; k < jobs; k++)
        {
            // A thread goes back and forth over its own jobs, so that it starts with the one that it did last.
            int job = k < own ? first + (batch % 2 == 0 ? k : own - 1 - k) : (first - 1 - (k - own) + jobs) % jobs;
            if (Volatile.Read(ref _taken[job]) == batch - 1 && Interlocked.CompareExchange(ref _taken[job], batch, batch - 1) == batch - 1)
            {
                try
                {
                    _job(job);
                }
                catch (Exception error)
                {
                    _errors[job] = error;
                }

                if (Interlocked.Decrement(ref _unfinished) == 0)
                {
                    Wake();
                }
            }
        }
    }

    private void Await(Func<WorkerPool, int, bool> done, int state)
    {
        long start = Stopwatch.GetTimestamp();
        for (var spinner = default(SpinWait); !done(this, state); spinner.SpinOnce(sleep1Threshold: -1))
        {
            if (Stopwatch.GetElapsedTime(start) > Patience)
            {
                lock (_gate)
                {
                    Interlocked.Increment(ref _sleepers);
                    while (!done(this, state))
                    {
                        Monitor.Wait(_gate);
                    }

                    Interlocked.Decrement(ref _sleepers);
                }
            }
        }
    }

    private void Wake()
    {
        if (Volatile.Read(ref _sleepers) > 0)
        {
            lock (_gate)
            {
                Monitor.PulseAll(_gate);
            }
        }
    }
}
