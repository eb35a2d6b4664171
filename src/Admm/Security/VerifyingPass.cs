using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Shares out contingencies to the hosts, and notes what they find.</summary>
internal sealed class VerifyingPass(IPartHosts hosts, bool keepsPoints, StudyLog log, Deadline deadline)
{
    /// <summary>More parts than threads even out the hard contingencies, and a batch is short enough to show progress and to be repeated.</summary>
    private const int PartsPerThread = 8, MostPerPart = 8;

    /// <summary>The states after which the pass looks at what it has found. The count is fixed, so that no result depends on the threads.</summary>
    private const int Block = 256;

    /// <summary>Tries some states at a dispatch, until all have been tried or the run is stopped.</summary>
    /// <param name="standing">The dispatch.</param>
    /// <param name="states">The states.</param>
    /// <param name="dooms">Whether a finding means that the dispatch will move far. The pass then only looks for more such, and leaves easy states untried.</param>
    public void Run(Standing standing, int[] states, Func<OutageFinding, bool>? dooms = null)
    {
        int done = 0;
        bool screens = false;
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
                    int count = Math.Min(Math.Min(states.Length - done, Block - (done % Block)), MostPerPart * parts.Requests.Count);
                    Batch(parts, standing, states.AsSpan(done, count), screens);
                    done += count;
                    screens |= dooms is not null && done % Block == 0 && states[(done - Block)..done].Any(state => standing.Findings[state] is { } finding && dooms(finding));
                    log.ReportPass(standing.Objective, done, states.Length - done);
                }
                while (done < states.Length && deadline.Reached is null && hosts.Threads == threads);
                return done;
            });
        }
    }

    private void Batch(IPartNetwork parts, Standing standing, ReadOnlySpan<int> states, bool screens)
    {
        int count = parts.Requests.Count;
        for (int part = 0; part < count; part++)
        {
            parts.Requests[part].Set([screens ? 1 : 0]);
            for (int k = part; k < states.Length; k += count)
            {
                parts.Requests[part].Write(states[k]);
            }
        }

        parts.Exchange(Step.Verify);
        for (int k = 0; k < states.Length; k++)
        {
            bool wasTried = parts.Replies[k % count].ReadFlag();
            standing.Findings[states[k]] = OutageFinding.Read(parts.Replies[k % count]);
            standing.WasTried[states[k]] = standing.Findings[states[k]] is not null || (wasTried && deadline.Reached is null);
        }
    }
}
