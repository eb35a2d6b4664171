using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>One region's share of the search for the limits that make a run infeasible. The sentences stay with it.</summary>
/// <param name="grid">The region.</param>
/// <param name="last">The run's last point, with the far ends of the tie-lines.</param>
/// <param name="keepEnergy">Whether stores must end as they began.</param>
internal sealed class RegionInquest(Grid grid, GridResult last, bool keepEnergy)
{
    private ElasticModel? _model;
    private SplitPart? _part;
    private double? _typicalMva;

    public IReadOnlyList<string> Causes { get; private set; } = [];

    private SplitPart Part => _part ?? throw new ProtocolException("A region was asked for a step out of turn.");

    public void Handle(InquestStage stage, Message request, Message reply)
    {
        switch (stage)
        {
            case InquestStage.Weigh:
                reply.Write(Message.Coarse(Penalties.TypicalLoadMva(grid)));
                break;
            case InquestStage.Open:
                _typicalMva = request.Read() is > 0 and var typical ? typical : throw request.Refuse("holds a load that is not positive");
                _part = new(_model = new(grid, keepEnergy, _typicalMva));
                _model.SetStart(EarlierResult.IfCovering(last, grid), _part.System.Point);
                break;
            case InquestStage.Newton:
                Part.Handle(request, reply);
                break;
            default:
                Causes = Diagnosis.PassedAt(grid, request.ReadFlag() ? Relaxed() : last, last, _typicalMva);
                reply.Write(Causes.Count > 0 ? 1 : 0);
                break;
        }

        request.End();
    }

    private GridResult Relaxed()
    {
        Part.System.Publish();
        var result = _model!.Read(Part.System.Point);
        double[] x = Part.System.Point.Variables;
        return result with
        {
            Buses =
            [
                .. result.Buses,
                .. last.Buses.Index().Skip(grid.OwnBusCount).Select(far => far.Item with
                {
                    VoltagePu = x[BusIndex.Magnitude(far.Index)],
                    AngleDeg = grid.Buses[far.Index].IslandAngleDeg + double.RadiansToDegrees(x[BusIndex.Angle(far.Index)]),
                }),
            ],
        };
    }
}
