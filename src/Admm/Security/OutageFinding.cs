using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>What is known of one contingency at one dispatch, as the independent check measured it.</summary>
/// <param name="Check">The state's violations, imbalance and lost load.</param>
/// <param name="Point">The state, if it is to be listed or the working set may need it.</param>
/// <param name="WasHard">Whether the quick search missed it, so that it should be tried first at the next dispatch.</param>
/// <param name="Usage">The largest share of its window by which a unit has moved.</param>
internal sealed record OutageFinding(ContingencyFinding Check, StatePoint? Point, bool WasHard, double Usage = 1)
{
    public static OutageFinding? Read(Message message) => message.ReadFlag()
        ? new(new(ResultFileLayout.Violation.FromRow(message.Read(ResultFileLayout.Violation.Fields.Length).ToArray()), message.Read(), message.Read()), StatePoint.Read(message), message.ReadFlag(), message.Read())
        : null;

    /// <summary>Writes a finding, or that no state was found.</summary>
    public static void Write(OutageFinding? finding, Message message)
    {
        message.Write(finding is null ? 0 : 1);
        if (finding is not null)
        {
            message.Write(ResultFileLayout.Violation.ToRow(finding.Check.Violation));
            message.Write(finding.Check.ImbalanceMw, finding.Check.LostLoadMw);
            StatePoint.Write(finding.Point, message);
            message.Write(finding.WasHard ? 1 : 0, finding.Usage);
        }
    }
}
