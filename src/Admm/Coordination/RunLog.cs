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

    public void Carry(Fields fields)
    {
        Counts = new()
        {
            Outer = fields.Count("outer", Counts.Outer),
            Inner = fields.Count("inner", Counts.Inner),
            Finish = fields.Count("finish", Counts.Finish),
            RegionalRetries = fields.Count("retries", Counts.RegionalRetries),
            RegionalKept = fields.Count("kept", Counts.RegionalKept),
        };

        // An entry has the numbers of its row in the result file, whose order is that format's.
        var shape = ResultFileLayout.History;
        for (int k = 0, entries = fields.Count("entries", _history.Count); k < entries; k++)
        {
            double[] row = shape.ToRow(fields.IsReading ? new() : _history[k]);
            fields.Vector(FormattableString.Invariant($"entry{k + 1}"), row);
            if (fields.IsReading)
            {
                _history.Add(shape.FromRow(row));
            }
        }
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
