using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Has the regions of an infeasible run find which of their limits are in the way, and learns only which regions have any.</summary>
internal static class Inquest
{
    /// <param name="regions">Regions that have been checked.</param>
    /// <param name="result">The run's outcome.</param>
    /// <param name="names">What to call them.</param>
    /// <param name="maySolve">Whether boundary matrices may be sent. If not, each region reads the last point alone, which mostly shows where they disagree.</param>
    /// <param name="deadline">Ends the search early.</param>
    public static OpfResult Hold(RemoteRegions regions, OpfResult result, RegionNames names, bool maySolve, Deadline deadline)
    {
        bool isRelaxed = false;
        if (maySolve)
        {
            Ask(InquestStage.Weigh);
            Ask(InquestStage.Open, regions.Total() / regions.Replies.Count);
            isRelaxed = Diagnosis.Relax(new SplitSystem(regions.Requests, regions.Replies, () => regions.Ask(InquestStage.Newton)), deadline);
        }

        Ask(InquestStage.Close, isRelaxed ? 1 : 0);
        int[] blocking = [.. Enumerable.Range(0, regions.Replies.Count).Where(region => regions.Replies[region].ReadFlag())];
        return blocking is [] && isRelaxed ? result with { Status = OpfStatus.Failed, Message = Diagnosis.MayBeFeasible } : result with
        {
            Message = result.ImbalancePrice is null ? $"{result.Message} {Conclusion.SoftBalanceAdvice}" : result.Message,
            Causes = [blocking is [] ? Diagnosis.NoneStandsOut : $"Limits in {names.Of(blocking)} are in the way. Each operator's result names its own."],
        };

        void Ask(InquestStage stage, params double[] request)
        {
            regions.Requests.ToList().ForEach(message => message.Set(request));
            regions.Ask(stage);
        }
    }
}
