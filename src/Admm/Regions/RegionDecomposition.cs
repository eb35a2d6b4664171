using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>A network cut into regions. The coordinator learns only regional totals and boundary quantities.</summary>
internal sealed class RegionDecomposition(IPartNetwork regions, PartSettings settings) : IDecomposition
{
    /// <summary>The prices searched, per MWh. The result only sets scales, so bisection of its logarithm to a few percent is enough.</summary>
    private const double LowestPrice = 1e-4, HighestPrice = 1e6;
    private const int Bisections = 10;

    /// <summary>Losses, as a share of demand.</summary>
    private const double LossAllowance = 0.02;

    private readonly SortedDictionary<int, IslandTotals> _islands = [];
    private RegionSummary[] _summaries = [];

    public IPartNetwork Parts => regions;

    private double BaseMva => _summaries[0].BaseMva;

    public (double BaseMva, int TieLines) Configure()
    {
        var request = new Message("the coordinator");
        settings.Carry(Fields.To(request));
        regions.Broadcast(Step.Configure, request.Values);
        _summaries = [.. regions.Replies.Select(RegionSummary.Read)];
        foreach (var (island, totals) in _summaries.SelectMany(summary => summary.Islands))
        {
            _islands[island] = _islands.GetValueOrDefault(island) + totals;
        }

        return (BaseMva, _summaries.Sum(summary => summary.TieLines) / 2);
    }

    /// <summary>The merit-order price per unit of power: that at which the offers meet the demand, were there no wires.</summary>
    public double PriceLevel()
    {
        if (settings.Objective == OpfObjective.Losses)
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
            regions.Requests[region].Set([.. _summaries[region].Islands.Keys.Select(island => _islands[island].Share)]);
        }

        regions.Exchange(Step.Dispatch);
        regions.SplitMethod(Step.FitNewton).Solve(VoltageFit.Settings);
        regions.Broadcast(Step.AdoptStart);
    }

    /// <summary>Neighbours average x̄ by mail. With tie-line coupling they do so as they update, which saves a step.</summary>
    public void Project()
    {
        if (settings.Preset == AdmmPreset.Paper)
        {
            regions.Broadcast(Step.Average);
        }

        for (int region = 0; region < regions.Requests.Count; region++)
        {
            regions.Requests[region].Clear();
        }
    }

    public void Reconcile()
    {
        regions.Broadcast(Step.Stitch);
        regions.SplitMethod(Step.FitNewton).Solve(VoltageFit.Settings);
    }

    private double Offered(double price)
    {
        regions.Broadcast(Step.Offer, price);
        return regions.Total();
    }
}
