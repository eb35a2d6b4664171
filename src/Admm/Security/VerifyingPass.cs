using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Shares out contingencies to the hosts, and notes what they find.</summary>
internal sealed class VerifyingPass(IPartHosts hosts, bool keepsPoints, StudyLog log, Deadline deadline)
{
    /// <summary>More parts than threads even out the hard contingencies, and a batch is short enough to show progress and to be repeated.</summary>
    private const int PartsPerThread = 8, MostPerPart = 8;

    /// <summary>Tries some states at a dispatch, until all have been tried or the run is stopped.</summary>
    public void Run(Standing standing, int[] states)
    {
        int done = 0;
        while (done < states.Length && deadline.Reached is null)
        {
            int threads = hosts.Threads;
            hosts.Run(Math.Clamp(PartsPerThread * threads, 1, states.Length - done), parts =>
            {
                var request = new Message("the coordinator");
                StatePoint.Write(standing.Base, request);
                request.Write(keepsPoints ? 1 : 0);
                parts.Broadcast(Step.AdoptDispatch, request.Values);
                do
                {
                    done += Batch(parts, standing, states.AsSpan(done, Math.Min(states.Length - done, MostPerPart * parts.Requests.Count)));
                    log.ReportPass(standing.Objective, standing.WasTried.Count(true), states.Length - done);
                }
                while (done < states.Length && deadline.Reached is null && hosts.Threads == threads);
                return done;
            });
        }
    }

    private int Batch(IPartNetwork parts, Standing standing, ReadOnlySpan<int> states)
    {
        int count = parts.Requests.Count;
        for (int part = 0; part < count; part++)
        {
            parts.Requests[part].Clear();
            for (int k = part; k < states.Length; k += count)
            {
                parts.Requests[part].Write(states[k]);
            }
        }

        parts.Exchange(Step.Verify);
        for (int k = 0; k < states.Length; k++)
        {
            standing.Findings[states[k]] = OutageFinding.Read(parts.Replies[k % count]);
            standing.WasTried[states[k]] = standing.Findings[states[k]] is not null || deadline.Reached is null;
        }

        return states.Length;
    }
}
