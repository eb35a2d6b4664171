using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>One state, as it answers the coordinator.</summary>
internal sealed class StatePart(StateSet set, Deadline deadline) : IPart
{
    private PartSettings? _settings;
    private LinkedProblem? _problem;
    private StatePoint? _earlier, _cold, _result;
    private StateAgent? _agent;
    private SplitPart? _finish;

    private LinkedProblem Problem => _problem ?? throw OutOfTurn();

    private StateAgent Agent => _agent ?? throw OutOfTurn();

    private SplitPart Finish => _finish ?? throw OutOfTurn();

    private StatePoint Cold => _cold ??= DcStart();

    public void Handle(Step step, Message request, Message reply)
    {
        reply.Clear();
        switch (step)
        {
            case Step.Configure:
                _settings = PartSettings.Read(Fields.From(request));
                (int state, bool soft, bool hasChildren, _earlier) = (request.ReadIndex(set.Count), request.ReadFlag(), request.ReadFlag(), StatePoint.Read(request));
                _problem = new(set, state, set.ModelOf(state, soft), hasChildren) { Tolls = request.Read(request.Unread).ToArray() };
                break;
            case Step.Initialize:
                _agent = new(new(set, Problem.State, Problem.Model) { Tolls = Problem.Tolls }, _settings!, _earlier ?? Cold, price: request.Read(), penalty: request.Read());
                reply.Write(_agent.Rows);
                break;
            case Step.Solve:
                Agent.Solve(RoundPlan.Read(request), deadline, reply);
                break;
            case Step.Update:
                Agent.Update(request, reply);
                break;
            case Step.Conclude:
                _result = Agent.Point;
                Agent.ReportStationarity(reply);
                break;
            case Step.PrepareFinish:
                _finish ??= new(Problem) { ShiftsAlone = true };
                Problem.Write(request.ReadChoice<FinishStart>() switch { FinishStart.Admm => Agent.Point, FinishStart.Cold => Cold, _ => _earlier ?? throw OutOfTurn() }, _finish.System.Point);
                break;
            case Step.FinishNewton:
                Finish.Handle(request, reply);
                break;
            case Step.AdoptFinish:
                _result = Problem.Take(Finish.System.Point);
                break;
            case Step.Gather:
                StatePoint.Write(_result ?? throw OutOfTurn(), reply);
                break;
            case Step.ShareMultipliers:
                reply.Write(Agent.Y);
                break;
            case Step.Stitch:
                Agent.Links = request.Read(set.Ties.Length).ToArray();
                break;
            case Step.PublishFinish:
                Finish.System.Publish();
                break;
            default:
                throw OutOfTurn();
        }

        request.End();
    }

    private static ProtocolException OutOfTurn() => new("A state was asked for a step out of turn.");

    private StatePoint DcStart()
    {
        var point = new PrimalDualPoint(Problem.Model.VariableCount, Problem.Model.ConstraintCount);
        StartProblem.Solve(Problem.Model, point);
        return StatePoint.Of(Problem, point, new double[set.Ties.Length]);
    }
}
