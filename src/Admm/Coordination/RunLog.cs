using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>Keeps a run's history and counts, and passes each entry on to the caller.</summary>
internal sealed class RunLog(double baseMva, IProgress<OpfIteration>? listener) : IProgress<NlpProgress>
{
    private readonly List<OpfIteration> _history = [];

    public IReadOnlyList<OpfIteration> History => _history;

    public IterationCounts Counts { get; private set; } = new();

    public void Report(int outer, int rounds, in RoundReport round)
    {
        Counts = Counts with
        {
            Outer = outer,
            Inner = rounds,
            RegionalRetries = Counts.RegionalRetries + (int)round.Retries,
            RegionalKept = Counts.RegionalKept + (int)round.Kept,
        };
        Add(0, round.Cost, round.Disagreement, round.LargestDisagreement, round.MismatchPu * baseMva, round.LargestPenalty);
    }

    public void Report(NlpProgress value)
    {
        Counts = Counts with { Finish = Counts.Finish + 1 };
        Add(Counts.Finish, value.Objective, value.ViolationNorm, value.Violation, value.Violation * baseMva, value.Barrier);
    }

    public void Save(Message state)
    {
        state.Write(Counts.Outer, Counts.Inner, Counts.Finish, Counts.RegionalRetries, Counts.RegionalKept, _history.Count);
        foreach (var entry in _history)
        {
            state.Write(entry.Outer, entry.Inner, entry.Finish, entry.Objective, entry.ResidualNorm, entry.ResidualMax, entry.MismatchMw, entry.Penalty);
        }
    }

    public void Load(Message state)
    {
        Counts = new() { Outer = Count(), Inner = Count(), Finish = Count(), RegionalRetries = Count(), RegionalKept = Count() };
        _history.Clear();
        for (int left = Count(); left > 0; left--)
        {
            _history.Add(new()
            {
                Outer = Count(),
                Inner = Count(),
                Finish = Count(),
                Objective = state.Read(),
                ResidualNorm = state.Read(),
                ResidualMax = state.Read(),
                MismatchMw = state.Read(),
                Penalty = state.Read(),
            });
        }

        int Count() => state.ReadIndex(int.MaxValue);
    }

    private void Add(int finish, double objective, double residual2, double residualMax, double mismatchMw, double penalty)
    {
        _history.Add(new()
        {
            Outer = Counts.Outer,
            Inner = Counts.Inner,
            Finish = finish,
            Objective = objective,
            ResidualNorm = residual2,
            ResidualMax = residualMax,
            MismatchMw = mismatchMw,
            Penalty = penalty,
        });
        listener?.Report(_history[^1]);
    }
}
