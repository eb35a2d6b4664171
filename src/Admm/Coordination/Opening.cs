using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The steps before the first round. They use only regional totals and boundary quantities.</summary>
internal sealed class Opening
{
    /// <summary>The prices searched, per MWh. The result only sets scales, so bisection of its logarithm to a few percent is enough.</summary>
    private const double LowestPrice = 1e-4, HighestPrice = 1e6;
    private const int Bisections = 10;

    /// <summary>Losses, as a share of demand.</summary>
    private const double LossAllowance = 0.02;

    private readonly IRegionNetwork _regions;
    private readonly RegionSummary[] _summaries;
    private readonly SortedDictionary<int, IslandTotals> _islands = [];

    /// <summary>Gives the regions their settings, and learns their totals.</summary>
    public Opening(IRegionNetwork regions, RegionSettings settings)
    {
        _regions = regions;
        regions.Broadcast(Step.Configure, settings.ToValues());
        _summaries = [.. regions.Replies.Select(RegionSummary.Read)];
        foreach (var (island, totals) in _summaries.SelectMany(summary => summary.Islands))
        {
            _islands[island] = _islands.GetValueOrDefault(island) + totals;
        }
    }

    public double BaseMva => _summaries[0].BaseMva;

    public int TieLines => _summaries.Sum(summary => summary.TieLines) / 2;

    /// <summary>The merit-order price per unit of power: that at which the offers meet the demand, were there no wires.</summary>
    public double PriceLevel(OpfObjective objective)
    {
        if (objective == OpfObjective.Losses)
        {
            return BaseMva;
        }

        // Where free or must-run units cover the demand, the next unit up sets the level.
        double least = Offered(LowestPrice), most = Offered(HighestPrice);
        double demand = Math.Clamp(_islands.Values.Sum(totals => totals.Demand) * (1 + LossAllowance), least + ((most - least) / 100), Math.Max(least, most));
        double low = LowestPrice, high = HighestPrice;
        for (int step = 0; step < Bisections && most > least; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = Offered(middle) < demand ? (middle, high) : (low, middle);
        }

        return Math.Sqrt(low * high) * BaseMva;
    }

    /// <summary>Solves for the DC start across the regions.</summary>
    public void SolveStart()
    {
        for (int region = 0; region < _summaries.Length; region++)
        {
            _regions.Requests[region].Set([.. _summaries[region].Islands.Keys.Select(island => _islands[island].Share)]);
        }

        _regions.Exchange(Step.Dispatch);
        _regions.SplitMethod(Step.FitNewton).Solve(VoltageFit.Settings);
        _regions.Broadcast(Step.AdoptStart);
    }

    /// <summary>Sets up ADMM in the regions, and returns the number of coupling rows.</summary>
    public int Initialize(double price, double penalty)
    {
        _regions.Broadcast(Step.Initialize, price, penalty);
        return (int)Total();
    }

    private double Offered(double price)
    {
        _regions.Broadcast(Step.Offer, price);
        return Total();
    }

    private double Total() => _regions.Replies.Sum(reply =>
    {
        double value = reply.Read();
        reply.End();
        return value;
    });
}
