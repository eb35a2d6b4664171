using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>An agent's side of one attempt at a run. It has regions of its own, so an abandoned attempt cannot disturb the next.</summary>
internal sealed class AgentSession : IDisposable
{
    private const string Coordinator = "the coordinator";

    private readonly HostedRegion[] _hosted;
    private readonly AgentOptions _options;
    private readonly RegionNames _names;
    private readonly Disclosure _disclosure;
    private readonly Region[] _regions;
    private readonly Message[] _requests, _replies;
    private readonly WorkerPool _pool;
    private readonly Lock _gate = new();
    private Task<Answer> _lastAnswer = Task.FromResult(new Answer([]));
    private long _lastNumber;
    private bool _isClosed;
    private RegionOutcome[]? _outcomes;

    public AgentSession(IHolding holding, Attachment attachment, IMembers members, AgentOptions options, EarlierResult? earlier, Disclosure disclosure)
    {
        var hosted = holding.Open(attachment);
        (_hosted, _options, _names, _disclosure) = (hosted, options, holding.Names, disclosure);
        _regions = Array.ConvertAll(hosted, region => new Region(region.Data.Grid) { Earlier = earlier });
        _requests = Array.ConvertAll(hosted, _ => new Message(Coordinator));
        _replies = Array.ConvertAll(hosted, _ => new Message("this region"));
        Post = new(hosted.Zip(_regions).ToDictionary(pair => pair.First.Data.Index, pair => pair.Second.Borders), attachment, members, _names);
        _pool = new(options.Threads ?? Environment.ProcessorCount, hosted.Length);
    }

    public PostOffice Post { get; }

    /// <summary>The regions' parts of the solution, once the run has an outcome.</summary>
    public OpfResult[] Parts { get; private set; } = [];

    private RegionOutcome[] Outcomes => _outcomes ?? throw new ProtocolException("The coordinator asked for a result that has not been checked.");

    public Task<Answer> Carry(Order order)
    {
        var answer = new TaskCompletionSource<Task<Answer>>();
        lock (_gate)
        {
            if (order.Number == _lastNumber)
            {
                return _lastAnswer;
            }

            if (order.Number != _lastNumber + 1 || !_lastAnswer.IsCompleted || _isClosed)
            {
                return Task.FromResult(Answer.Of(Fault.OutOfTurn, "The order is not the next one."));
            }

            (_lastNumber, _lastAnswer) = (order.Number, answer.Task.Unwrap());
        }

        // The work starts outside the lock, and on this thread: a hop to another would add to every exchange.
        answer.SetResult(AnswerTo(order));
        return answer.Task.Result;
    }

    /// <summary>Abandons the session. Its threads end once the order in hand has.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _lastAnswer.ContinueWith(_ => _pool.Dispose(), TaskScheduler.Default);
        }

        Post.Close();
    }

    private async Task<Answer> AnswerTo(Order order)
    {
        try
        {
            Array.ForEach(_replies, reply => reply.Clear());
            _disclosure.Allow(order);
            await Execute(order);
            return new(Array.ConvertAll(_replies, Packing.Pack), Post.TakeTraffic());
        }
        catch (OperationCanceledException)
        {
            return Answer.Of(Fault.OutOfTurn, "The session has ended.");
        }
        catch (Exception error)
        {
            _options.Log?.Invoke(error.Message);
            return Answer.Of(order is LoadOrder ? Fault.NoCheckpoint : error is InputException ? Fault.BadInput : Fault.Failed, error.Message);
        }
    }

    private async Task Execute(Order order)
    {
        switch (order)
        {
            case StepOrder steps:
                await Take(steps);
                break;
            case CompareOrder:
                Array.ForEach(_regions, region => Array.ForEach(region.Borders, border => BorderCopies.Post(region.Grid, border)));
                await Post.Exchange();
                Array.ForEach(_regions, region => Array.ForEach(region.Borders, border => BorderCopies.Compare(region.Grid, border)));
                break;
            case SaveOrder save:
                _pool.Run(index => Save(index, save.Checkpoint));
                break;
            case LoadOrder load:
                _pool.Run(index => Load(index, load.Checkpoint));
                break;
            case CheckOrder check:
                var outcomes = new RegionOutcome[_regions.Length];
                _pool.Run(index => (outcomes[index] = new(_hosted[index].Data, _regions[index], check.Minimized)).Post());
                await Post.Exchange();
                _pool.Run(index => outcomes[index].Check().Write(_replies[index]));
                _outcomes = outcomes;
                break;
            case InquestOrder inquest:
                Packing.RequireCount(inquest.Requests, _regions.Length, Coordinator);
                _pool.Run(index =>
                {
                    _requests[index].Unpack(inquest.Requests[index]);
                    Outcomes[index].Inquest.Handle(inquest.Stage, _requests[index], _replies[index]);
                });
                break;
            case ShareOrder:
                _pool.Run(index => Outcomes[index].Share().Write(_replies[index]));
                break;
            case WriteOrder write:
                WriteParts(ResultFile.Read(new MemoryStream(write.Outline), "the coordinator's outcome"));
                break;
            default:
                throw new ProtocolException("The coordinator asked for something that this agent does not know.");
        }
    }

    private async Task Take(StepOrder order)
    {
        Packing.RequireCount(order.Requests, order.Steps.Length * _regions.Length, Coordinator);
        for (int k = 0; k < order.Steps.Length; k++)
        {
            var (step, first) = ((Step)order.Steps[k], k * _regions.Length);
            _pool.Run(index =>
            {
                _requests[index].Unpack(order.Requests[first + index]);
                _regions[index].Handle(step, _requests[index], _replies[index]);
                if (k < order.Steps.Length - 1)
                {
                    _replies[index].End();
                }
            });
            if (step.PostsMail())
            {
                await Post.Exchange();
            }
        }
    }

    private void Save(int index, CheckpointId id) => _hosted[index].Checkpoints[id.Slot].Write(id, _regions[index].Save());

    private void Load(int index, CheckpointId id)
    {
        var (found, state) = _hosted[index].Checkpoints[id.Slot].Read(values => FirstCheckpointFormat.OfRegion(values, _regions[index]));
        if (found != id)
        {
            throw new InputException($"The checkpoint of {_names.Of(_hosted[index].Data.Index)} is from another round or run.");
        }

        _regions[index].Load(state);
    }

    private void WriteParts(OpfResult outline)
    {
        Parts = [.. Outcomes.Zip(_hosted, (outcome, region) => outcome.Part(outline with { Warnings = [.. region.Warnings, .. outline.Warnings] }))];
        foreach (var (region, part) in _hosted.Zip(Parts))
        {
            if (region.ResultPath is { } path)
            {
                ResultFile.Save(path, part);
                _options.Log?.Invoke($"Wrote {path}");
            }
        }
    }
}
