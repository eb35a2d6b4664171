using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// Drives a run from outside the regions, knowing none of their data: ADMM's rounds and stop tests, and the boundary
/// finish when the rounds slow down. When it returns, every region holds its share of the result.
/// </summary>
internal sealed class Coordinator(IRegionNetwork regions, AdmmSettings settings, IProgress<OpfIteration>? progress, Deadline deadline)
{
    /// <summary>At a tuned consensus, neighbours' prices agree to this share, and the disagreement is worth at most this share of the cost.</summary>
    private const double PriceAgreement = 3e-3, CostAccuracy = 1e-3;

    private readonly BoundaryFinish _finish = new(regions, deadline);
    private TwoLevelLoop? _loop;
    private RunLog _log = new(1, null);
    private Stall _stall;
    private double _baseMva;
    private double _price;
    private int _tieLines;
    private int _couplingRows;

    /// <summary>Whether the regions hold an earlier result to start from.</summary>
    public bool HasEarlierResult { get; init; }

    /// <summary>Called between rounds, when <see cref="Save"/> and <see cref="Region.Save"/> are valid. Its argument tells whether the finish comes next.</summary>
    public Action<bool>? BetweenRounds { get; init; }

    /// <summary>The last round's totals.</summary>
    public RoundReport LastRound { get; private set; }

    private TwoLevelLoop Loop => _loop ?? throw new InvalidOperationException("ADMM has not started.");

    /// <summary>Runs to the end, from the start or from a loaded state. The result has no equipment, objective or violation yet.</summary>
    public OpfResult Run()
    {
        var verdict = _loop is null ? Open() : null;
        while (verdict is null)
        {
            verdict = Decide();
            if (verdict is null)
            {
                LastRound = Loop.Round();
                _log.Report(Loop.Outer, Loop.Rounds, LastRound);
                _stall.Observe(LastRound, Loop);
                BetweenRounds?.Invoke(FinishIsDue());
            }
        }

        var stationarity = _loop is null ? null : Conclude();
        if (_finish.HoldsResult)
        {
            regions.Broadcast(Step.PublishFinish);
            regions.Broadcast(Step.AdoptFinish);
        }

        return new()
        {
            Status = verdict.Status,
            Message = verdict.Message,
            Regions = regions.Replies.Count,
            TieLines = _tieLines,
            CouplingRows = _couplingRows,
            Iterations = _log.Counts,
            History = _log.History,
            Stationarity = stationarity,
        };
    }

    public void Save(Message state)
    {
        state.Write(_baseMva, _price, _tieLines, _couplingRows);
        state.WriteFields(LastRound);
        state.WriteFields(_stall);
        Loop.Save(state);
        _finish.Save(state);
        _log.Save(state);
    }

    /// <summary>Returns to a saved state. The regions must be returned to theirs of the same round.</summary>
    public void Load(Message state)
    {
        (_baseMva, _price, _tieLines, _couplingRows) = (state.Read(), state.Read(), state.ReadIndex(int.MaxValue), state.ReadIndex(int.MaxValue));
        (LastRound, _stall) = (state.ReadFields<RoundReport>(), state.ReadFields<Stall>());
        (_loop, _log) = (new(regions, settings, _couplingRows), new(_baseMva, progress));
        _loop.Load(state);
        _finish.Load(state);
        _log.Load(state);
        state.End();
    }

    /// <summary>Everything before the first round. From an earlier result the finish is tried at once, and may end the run.</summary>
    private Verdict? Open()
    {
        var opening = new Opening(regions, settings.Region);
        (_baseMva, _tieLines, _log) = (opening.BaseMva, opening.TieLines, new(opening.BaseMva, progress));
        if (HasEarlierResult && settings.Finish && _finish.Attempt(FinishStart.Earlier, _log) is { } resolved)
        {
            return resolved;
        }

        if (!settings.Region.FlatStart)
        {
            opening.SolveStart();
        }

        if (settings.SkipAdmm)
        {
            return _finish.SolveAlone(_log);
        }

        _price = opening.PriceLevel(settings.Options.Objective);
        _couplingRows = opening.Initialize(_price, settings.FirstPenalty(_price));
        _loop = new(regions, settings, _couplingRows);
        return null;
    }

    /// <summary>Says why the run ends after the last round, if it does.</summary>
    private Verdict? Decide()
    {
        if (deadline.Reached is { } reason)
        {
            return Verdict.Of(reason);
        }

        if (Loop.Rounds == 0)
        {
            return null;
        }

        if (FinishIsDue() && _finish.AttemptAfter(Loop.Rounds, _log) is { } finished)
        {
            return finished;
        }

        if (settings.Finish && !_finish.IsExhausted && Loop.Rounds < settings.Options.MaxRounds)
        {
            return null;
        }

        return HasConsensus() ? new(OpfStatus.Consensus)
            : LastRound.Infeasible > 0 ? new(OpfStatus.Infeasible, "A region cannot meet its own limits, whatever its neighbours do.")
            : _stall.ShowsInfeasibility && settings.IsTwoLevel ? new(OpfStatus.Infeasible, "The regions cannot agree: their disagreement no longer falls as its penalty grows.")
            : Loop.Rounds >= settings.Options.MaxRounds ? new(OpfStatus.Stopped, "The limit on rounds was reached.")
            : null;
    }

    private bool FinishIsDue() => settings.Finish && _finish.IsDue(Loop.Rounds, _stall.IsSlow || HasConsensus() || LastRound.Infeasible > 0 || Loop.Rounds >= settings.Options.MaxRounds);

    private bool HasConsensus()
    {
        var round = LastRound;
        if (settings.IsPaper)
        {
            return Loop.AtOuterStep && round.Infeasible == 0 && round.Disagreement <= Math.Sqrt(_couplingRows) * settings.Tolerance;
        }

        // Agreement alone comes early, at the wrong prices. The floors serve networks whose prices or cost are near zero.
        return round.MismatchPu <= settings.Tolerance && round.Infeasible == 0
            && Math.Sqrt(round.PriceGapSquares) <= PriceAgreement * Math.Max(Math.Sqrt(round.PriceSquares), _price)
            && Math.Abs(round.Imbalance) <= CostAccuracy * Math.Max(Math.Abs(round.Cost), _price * settings.Tolerance);
    }

    private Stationarity? Conclude()
    {
        regions.Broadcast(Step.ShareMultipliers);
        regions.Broadcast(Step.Conclude);
        double regional = 0, global = 0;
        foreach (var reply in regions.Replies)
        {
            (regional, global) = (regional + reply.Read(), global + reply.Read());
            reply.End();
        }

        return Loop.Rounds == 0 ? null : new() { Regional = Math.Sqrt(regional), Global = Math.Sqrt(global), Coupling = LastRound.Disagreement };
    }
}
