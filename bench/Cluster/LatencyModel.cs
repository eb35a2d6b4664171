using System.Diagnostics;

namespace TwoLevelAdmm.Bench;

/// <summary>
/// Models a run with one region on each machine. It runs the regions in turn on one thread, and takes each step to last
/// as long as its slowest region, to which the links' latency and the time to transmit are added.
/// </summary>
internal sealed class LatencyModel : IPartNetwork
{
    /// <summary>1 Gbit/s, on the coordinator's link, which all requests and replies share.</summary>
    private const double BytesPerSecond = 1e9 / 8;

    private readonly Region[] _regions;
    private readonly Message[] _requests, _replies;
    private double _slowestSeconds, _regionalSeconds, _coordinatorSeconds;
    private long _bytes;

    /// <summary>One-way trips that follow one another: out and back for a step with a reply, and across for one with mail.</summary>
    private int _trips;

    private LatencyModel(Grid[] grids)
    {
        _regions = Array.ConvertAll(grids, grid => new Region(grid));
        _requests = Array.ConvertAll(grids, _ => new Message("the coordinator"));
        _replies = Array.ConvertAll(grids, _ => new Message("a region"));
    }

    public IReadOnlyList<Message> Requests => _requests;

    public IReadOnlyList<Message> Replies => _replies;

    public bool IsDistant => true;

    /// <summary>Prints the table, and says whether every run found the optimum.</summary>
    public static bool Print(Network network, Reference reference, int repeats)
    {
        Table.Note("A model, not a measurement: one region on each machine.");
        var table = new Table("Machines", "Rounds", "Newton steps", "Slowest regions, s", "Coordinator, s", "One-way trips", "MB", "Model at 1 ms, s", "Model at 30 ms, s");
        var grid = Grid.Of(network);
        bool right = true;
        foreach (int machines in (int[])[8, 64])
        {
            var grids = RegionGrids.Split(grid, NetworkPartitioner.Assign(grid, RegionChoice.Count(machines)));
            var ((model, outline), _) = Timing.Warm(repeats, () => Run(grids));
            var result = Conclusion.Of(network, grid, RegionGrids.Join(Array.ConvertAll(model._regions, region => region.Result()), id => id).Fill(outline), new(), default);
            right &= reference.IsMatchedBy(result);
            table.Row(
                machines, result.Iterations.Inner, result.Iterations.Finish, model._slowestSeconds, model._coordinatorSeconds, model._trips, model._bytes / 1e6, model.Seconds(1e-3), model.Seconds(30e-3));
        }

        Table.Note("Time = each step's slowest region + the coordinator's own work + trips × one-way latency + the coordinator's bytes at 1 Gbit/s. "
            + "The terms are measured on one thread of this machine. Serialization, TLS, checkpoints and gathering are left out.");
        return right;
    }

    public void Exchange(Step step)
    {
        double slowest = 0;
        for (int index = 0; index < _regions.Length; index++)
        {
            long started = Stopwatch.GetTimestamp();
            _regions[index].Handle(step, _requests[index], _replies[index]);
            double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            (slowest, _regionalSeconds) = (Math.Max(slowest, seconds), _regionalSeconds + seconds);
            _bytes += sizeof(double) * (_requests[index].Values.Length + _replies[index].Values.Length);
        }

        _slowestSeconds += slowest;
        _trips += step.PostsMail() ? 1 : 2;
        for (int index = 0; step.PostsMail() && index < _regions.Length; index++)
        {
            foreach (var border in _regions[index].Borders)
            {
                _regions[border.Neighbour].Borders.First(other => other.Neighbour == index).Incoming.Set(border.Outgoing.Values);
            }
        }
    }

    private static (LatencyModel Model, OpfResult Outline) Run(Grid[] grids)
    {
        var model = new LatencyModel(grids);
        long started = Stopwatch.GetTimestamp();
        var settings = new AdmmSettings(new());
        var outline = new Coordinator(new RegionDecomposition(model, settings.Part), settings, null, default).Run();
        model._coordinatorSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds - model._regionalSeconds;
        return (model, outline);
    }

    private double Seconds(double latencySeconds) => _slowestSeconds + _coordinatorSeconds + (_trips * latencySeconds) + (_bytes / BytesPerSecond);
}
