using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>What the check found in one region, or in several together.</summary>
internal sealed record Finding(double BaseMva, double Cost, double ImbalanceMw, Violation Worst)
{
    public static Finding Read(Message message)
    {
        var finding = new Finding(message.Read(), message.Read(), Size(), new() { BalanceMw = Size(), VoltagePu = Size(), GenerationMw = Size(), FlowMva = Size(), AngleDeg = Size() });
        message.End();
        return finding.BaseMva > 0 ? finding : throw message.Refuse("holds a power base that is not positive");

        double Size() => message.Read() switch
        {
            < 0 => throw message.Refuse("holds a negative violation"),
            double.MaxValue => double.PositiveInfinity,
            var size => size,
        };
    }

    /// <summary>Messages are finite, so an infinite violation travels as the largest number.</summary>
    public void Write(Message message)
    {
        message.Write(BaseMva, Cost);
        foreach (double size in (double[])[ImbalanceMw, Worst.BalanceMw, Worst.VoltagePu, Worst.GenerationMw, Worst.FlowMva, Worst.AngleDeg])
        {
            message.Write(Math.Min(size, double.MaxValue));
        }
    }

    /// <summary>A result with these figures.</summary>
    public OpfResult Fill(OpfResult outline) =>
        outline with { Cost = Cost, ImbalanceMw = ImbalanceMw, Objective = outline.ImbalancePrice is { } price ? Cost + (price * ImbalanceMw) : Cost, Violation = Worst };

    public Finding Merge(Finding other) => new(Math.Min(BaseMva, other.BaseMva), Cost + other.Cost, ImbalanceMw + other.ImbalanceMw, new()
    {
        BalanceMw = Math.Max(Worst.BalanceMw, other.Worst.BalanceMw),
        VoltagePu = Math.Max(Worst.VoltagePu, other.Worst.VoltagePu),
        GenerationMw = Math.Max(Worst.GenerationMw, other.Worst.GenerationMw),
        FlowMva = Math.Max(Worst.FlowMva, other.Worst.FlowMva),
        AngleDeg = Math.Max(Worst.AngleDeg, other.Worst.AngleDeg),
    });
}
