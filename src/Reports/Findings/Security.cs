using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A result's contingencies, by what an operator asks of them. Each list has the worst first.</summary>
internal sealed class Security(OpfResult result, double baseMva)
{
    public int Count => result.Contingencies.Count;

    public List<ContingencyResult> Binding { get; } = [.. result.Contingencies.Where(state => state.Binding).OrderByDescending(state => state.SecurityCost)];

    public List<ContingencyResult> Insecure { get; } = [.. result.Contingencies.Where(state => state.Verified && state.ImbalanceMw > 0).OrderByDescending(state => state.ImbalanceMw)];

    public List<ContingencyResult> Islanding { get; } = [.. result.Contingencies.Where(state => state.LostLoadMw != 0).OrderByDescending(state => state.LostLoadMw)];

    public List<ContingencyResult> Unverified { get; } = [.. result.Contingencies.Where(state => !state.Verified)];

    /// <summary>Whether the dispatch is secure and, if not, why.</summary>
    public string Verdict
    {
        get
        {
            string all = Figures.Count(Count, "contingency", "contingencies");
            return (Insecure.Count, Unverified.Count) switch
            {
                (0, 0) when result.Secure == true => $"yes: {all} verified, and none leaves imbalance",
                (0, 0) => $"no: {all} verified, but the base state does not hold",
                (0, int unknown) => $"not known: {unknown} of {all} not verified",
                (int insecure, 0) => $"no: imbalance is left after {insecure} of {all}",
                (int insecure, int unknown) => $"no: imbalance is left after {insecure} of {all}, and {unknown} not verified",
            };
        }
    }

    /// <summary>What the base state costs over the plain optimum; null if that is not known.</summary>
    public string? Premium
    {
        get
        {
            if (result.PlainObjective is not { } plain)
            {
                return null;
            }

            var own = new Shortage(result, baseMva);
            double extra = result.Cost + (result.ImbalancePrice.GetValueOrDefault() * own.Buses.Sum(own.SizeMw)) - plain;

            // Two solves of one problem differ by about this share.
            extra = Math.Abs(extra) <= 1e-7 * Math.Abs(plain) ? 0 : extra;
            return $"costs {Figures.Objective(extra, result.Minimized)}{Figures.Share(extra, plain)} over the plain optimum of {Figures.Objective(plain, result.Minimized)}";
        }
    }
}
