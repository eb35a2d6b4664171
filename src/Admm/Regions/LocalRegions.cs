using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Regions in this process, with the mail between them.</summary>
internal sealed class LocalRegions : LocalParts
{
    private readonly Region[] _regions;
    private readonly (Message From, Message To)[] _routes;

    /// <param name="regions">All regions, in the order of their numbers.</param>
    /// <param name="threads">The most threads to use.</param>
    public LocalRegions(Region[] regions, int threads)
        : base(regions, "region", threads)
    {
        _regions = regions;
        _routes = [.. regions.SelectMany((region, index) => region.Borders.Select(border =>
            (border.Outgoing, regions[border.Neighbour].Borders.First(other => other.Neighbour == index).Incoming)))];
    }

    public override void Exchange(Step step)
    {
        base.Exchange(step);
        foreach (var (from, to) in step.PostsMail() ? _routes : [])
        {
            to.Set(from.Values);
        }
    }

    /// <summary>Each region's share of the result, once the run has ended.</summary>
    public GridResult[] Results()
    {
        var results = new GridResult[_regions.Length];
        Pool.Run(index => results[index] = _regions[index].Result());
        return results;
    }
}
