using System.Collections.Concurrent;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>What one machine needs to hold any part of a study. Its parts may run on many threads at once.</summary>
internal sealed class StudyHost
{
    private readonly StudyCheck _check;
    private readonly ConcurrentStack<Verifier> _idle = [];
    private readonly Deadline _deadline;

    /// <exception cref="InputException">The network is inconsistent.</exception>
    public StudyHost(Network network, OpfStudy study, OpfObjective objective, Deadline deadline, Grid? grid = null)
    {
        grid ??= Grid.Of(network);
        Set = study.Periods.Count > 0 ? new PeriodSet(network, grid, study, objective) : new ContingencySet(network, grid, study, objective);
        (_check, _deadline) = (new(network, study), deadline);
    }

    public StateSet Set { get; }

    public IPart NewPart() => new Undecided(this);

    /// <summary>A part whose first step tells which kind it is.</summary>
    private sealed class Undecided(StudyHost host) : IPart
    {
        private IPart? _part;

        public void Handle(Step step, Message request, Message reply)
        {
            _part ??= step == Step.AdoptDispatch && host.Set is ContingencySet set ? new VerifierPart(set, host._check, host._idle, host._deadline) : new StatePart(host.Set, host._deadline);
            _part.Handle(step, request, reply);
        }
    }
}
