using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Cluster;

/// <summary>One job's parts, dealt out among workers. An exchange is one call to each.</summary>
internal sealed class CrewJob : IPartJob
{
    /// <summary>How often a wait looks at the deadline, and after how many looks it asks whether the late workers are still there.</summary>
    private const int LookMilliseconds = 100, LooksPerKnock = 10;

    private readonly (Hand Hand, List<int> Parts)[] _shares;
    private readonly Message[] _requests, _replies;
    private readonly JobOrder _blank;
    private readonly Deadline _deadline;
    private readonly Action<Hand> _lose;
    private bool _isHalted;

    /// <param name="hands">The workers.</param>
    /// <param name="parts">How many parts there are.</param>
    /// <param name="blank">An order with the run and the job's number.</param>
    /// <param name="deadline">When to have the workers cut their solves short.</param>
    /// <param name="lose">Told of a worker that has gone.</param>
    public CrewJob(Hand[] hands, int parts, JobOrder blank, Deadline deadline, Action<Hand> lose)
    {
        (_blank, _deadline, _lose) = (blank, deadline, lose);
        (Hand Hand, List<int> Parts)[] shares = [.. hands.Select(hand => (hand, new List<int>()))];
        (_requests, _replies) = (new Message[parts], new Message[parts]);
        for (int part = 0; part < parts; part++)
        {
            var (hand, own) = shares.MinBy(share => (share.Parts.Count + 1.0) / share.Hand.Threads);
            own.Add(part);
            (_requests[part], _replies[part]) = (new("the coordinator"), new(hand.Name));
        }

        _shares = Array.FindAll(shares, share => share.Parts.Count > 0);
    }

    public IReadOnlyList<Message> Requests => _requests;

    public IReadOnlyList<Message> Replies => _replies;

    public void Exchange(Step step)
    {
        HaltIfDue();
        var calls = Array.ConvertAll(_shares, share => share.Hand.Worker.Carry(_blank with { Step = (int)step, Requests = [.. share.Parts.Select(part => _requests[part].Pack())] }));
        Array.ForEach(calls, call => call.Ignore());
        var knocks = new Task<bool>?[calls.Length];
        List<int> pending = [.. Enumerable.Range(0, calls.Length)];
        for (int looks = 1; pending.Count > 0;)
        {
            if (Task.WaitAny([.. pending.Select(index => calls[index])], LookMilliseconds) is >= 0 and var place)
            {
                Accept(pending[place], calls[pending[place]]);
                pending.RemoveAt(place);
                continue;
            }

            HaltIfDue();
            bool isKnockDue = looks++ % LooksPerKnock == 0;
            foreach (int index in pending.Where(index => knocks[index]?.IsCompleted != false))
            {
                knocks[index] = knocks[index] is { IsCompletedSuccessfully: false } or { Result: false } ? throw Lost(index) : isKnockDue ? _shares[index].Hand.Answers() : null;
            }
        }
    }

    /// <summary>Workers drop a job's parts when they are given the next.</summary>
    public void Dispose()
    {
    }

    private void Accept(int index, Task<Answer> call)
    {
        var (hand, parts) = _shares[index];
        var answer = call.IsCompletedSuccessfully && call.Result.Fault != Fault.OutOfTurn ? call.Result : throw Lost(index);
        if (answer.Fault != Fault.None)
        {
            throw new ClusterException($"{answer.Cause} (Reported by {hand.Name}.)");
        }

        Packing.RequireCount(answer.Replies, parts.Count, hand.Name);
        for (int k = 0; k < parts.Count; k++)
        {
            // As between threads: a state that fails says so with such values.
            _replies[parts[k]].Unpack(answer.Replies[k], mustBeFinite: false);
        }
    }

    private HostLostException Lost(int index)
    {
        _lose(_shares[index].Hand);
        return new($"Lost {_shares[index].Hand.Name}.");
    }

    private void HaltIfDue()
    {
        if (!_isHalted && _deadline.Reached is not null)
        {
            _isHalted = true;
            Array.ForEach(_shares, share => share.Hand.Worker.Halt(_blank.Run).Ignore());
        }
    }
}
