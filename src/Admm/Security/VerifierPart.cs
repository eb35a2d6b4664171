using System.Collections.Concurrent;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>A share of a pass over the contingencies, as it answers the coordinator.</summary>
/// <param name="set">The study's states.</param>
/// <param name="check">The independent check.</param>
/// <param name="idle">The host's verifiers that no thread is using. There are never more than it has threads.</param>
/// <param name="deadline">Cuts a solve short.</param>
internal sealed class VerifierPart(ContingencySet set, StudyCheck check, ConcurrentStack<Verifier> idle, Deadline deadline) : IPart
{
    private StatePoint? _base;
    private bool _keepsPoints;

    public void Handle(Step step, Message request, Message reply)
    {
        reply.Clear();
        if (step == Step.AdoptDispatch)
        {
            (_base, _keepsPoints) = (StatePoint.Read(request), request.ReadFlag());
        }
        else if (step != Step.Verify || _base is null)
        {
            throw new ProtocolException("A verifier was asked for a step out of turn.");
        }
        else if (request.ReadFlag() is var screens && request.Unread > 0)
        {
            var verifier = idle.TryPop(out var kept) && kept.BasePoint.Variables.AsSpan().SequenceEqual(_base.Variables) ? kept : new(set, check, _base);
            while (request.Unread > 0)
            {
                int state = request.ReadIndex(set.Count);
                bool tries = deadline.Reached is null && !(screens && verifier.LooksEasy(state));
                reply.Write(tries ? 1 : 0);
                OutageFinding.Write(tries ? verifier.Verify(state, _keepsPoints, deadline) : null, reply);
            }

            idle.Push(verifier);
        }

        request.End();
    }
}
