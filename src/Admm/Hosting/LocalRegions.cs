using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Regions in this process, on a pool of threads.</summary>
internal sealed class LocalRegions : IRegionNetwork, IDisposable
{
    private readonly Region[] _regions;
    private readonly Message[] _requests;
    private readonly Message[] _replies;
    private readonly (Message From, Message To)[] _routes;
    private readonly WorkerPool _pool;

    /// <param name="regions">All regions, in the order of their numbers.</param>
    /// <param name="threads">The most threads to use.</param>
    public LocalRegions(Region[] regions, int threads)
    {
        _regions = regions;
        _requests = Array.ConvertAll(regions, _ => new Message("the coordinator"));
        _replies = [.. Enumerable.Range(1, regions.Length).Select(number => new Message(FormattableString.Invariant($"region {number}")))];
        _routes = [.. regions.SelectMany((region, index) => region.Borders.Select(border =>
            (border.Outgoing, regions[border.Neighbour].Borders.First(other => other.Neighbour == index).Incoming)))];
        _pool = new(threads, regions.Length);
    }

    public IReadOnlyList<Message> Requests => _requests;

    public IReadOnlyList<Message> Replies => _replies;

    public void Exchange(Step step)
    {
        _pool.Run(index => _regions[index].Handle(step, _requests[index], _replies[index]));
        foreach (var (from, to) in step.PostsMail() ? _routes : [])
        {
            to.Set(from.Values);
        }
    }

    /// <summary>Each region's share of the result, once the run has ended.</summary>
    public GridResult[] Results()
    {
        var results = new GridResult[_regions.Length];
        _pool.Run(index => results[index] = _regions[index].Result());
        return results;
    }

    public void Dispose() => _pool.Dispose();
}
