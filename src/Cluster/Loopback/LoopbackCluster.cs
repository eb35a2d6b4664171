using System.Net;
using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A split network's agents as child processes on loopback, with this process as their coordinator.</summary>
internal sealed class LoopbackCluster : IDisposable
{
    private readonly NetworkSplit _split;
    private readonly OpfOptions _options;
    private readonly CoordinatorOptions _cluster;
    private readonly CoordinatorSeat _seat;
    private readonly List<AgentProcess> _agents = [];
    private readonly CancellationTokenSource _agentEnded = new();
    private readonly List<Task> _watches = [];
    private string? _loss;
    private ClusterRun? _run;

    /// <summary>Starts the processes, no more than there are regions. <see cref="OpfOptions.Threads"/> counts the threads of each.</summary>
    public LoopbackCluster(NetworkSplit split, OpfOptions options, int processes, AgentProgram program)
    {
        (_split, _options) = (split, options);
        _cluster = NewOptions();
        _seat = new(_cluster, _agentEnded.Token);
        var shares = Deal(split.Regions, Math.Min(processes, split.RegionCount));
        try
        {
            Array.ForEach(shares, share => Start(program, share, options.Threads ?? Math.Max(1, Environment.ProcessorCount / shares.Length)));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>All that has passed between the processes in the current run.</summary>
    public Traffic Traffic => _run?.Session?.Traffic ?? default;

    /// <summary>A child that ends is noticed at once, so only one that is very slow is ever waited for.</summary>
    public static CoordinatorOptions NewOptions() =>
        new() { Listen = SiloPlan.Claim(new(IPAddress.Loopback, 0)), ClusterName = Guid.NewGuid().ToString("N"), IsSupervised = true, Patience = TimeSpan.FromMinutes(10) };

    /// <summary>One run, from fresh regions to the gathered result.</summary>
    public OpfResult Run(IProgress<OpfIteration>? progress, Deadline deadline, int? scatter = null)
    {
        try
        {
            _run = new(_split.Layout, _seat.Members, new(_options) { Scatter = scatter }, _cluster) { HasEarlierResult = _options.Start is not null, Abandoned = _agentEnded.Token };
            return _run.Run(progress, deadline);
        }
        catch (Exception error) when (error is OperationCanceledException or ClusterException && _loss is not null)
        {
            throw new ClusterException(_loss, error);
        }
    }

    public void Dispose()
    {
        _agents.ForEach(agent => agent.Dispose());
        Task.WaitAll(_watches);
        _seat.Dispose();
        _agentEnded.Dispose();
    }

    /// <summary>Gives the largest region left to the process that has least so far.</summary>
    private static RegionData[][] Deal(RegionData[] regions, int processes)
    {
        List<RegionData>[] shares = [.. Enumerable.Range(0, processes).Select(_ => new List<RegionData>())];
        foreach (var region in regions.OrderByDescending(Size))
        {
            shares.MinBy(share => share.Sum(Size))!.Add(region);
        }

        return Array.ConvertAll(shares, share => share.OrderBy(region => region.Index).ToArray());

        static int Size(RegionData region) => region.Grid.Buses.Length + region.Grid.Branches.Length;
    }

    private void Start(AgentProgram program, RegionData[] regions, int threads)
    {
        var agent = new AgentProcess(program);
        _agents.Add(agent);
        _watches.Add(Task.Run(async () =>
        {
            try
            {
                PipedAgent.Brief(agent.Input, _cluster.Listen!.Port, _cluster.ClusterName, threads, regions, _options.Start);
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException or InvalidOperationException)
            {
                // The child has ended, which is reported below.
            }

            string errors = await agent.Ended;
            _loss ??= $"The process of {RegionData.Name(regions.Select(region => region.Index))} ended early. {errors}".Trim();
            await _agentEnded.CancelAsync();
        }));
    }
}
