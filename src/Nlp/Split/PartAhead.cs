namespace TwoLevelAdmm.Nlp;

/// <summary>A part's side of <see cref="Foresight"/>: it runs commands before they are given, and undoes those that never are.</summary>
internal sealed class PartAhead(SplitPart part)
{
    private readonly Message _request = new("the coordinator"), _answer = new("this part");

    /// <summary>The requests from the last Factor on. Run again from the same point, they leave the same bits.</summary>
    private readonly List<double[]> _journal = [];
    private Command[] _ahead = [];
    private LocalSystem.Bookmark? _before;

    public void Handle(Message request, Message reply)
    {
        request.Read();
        var (used, barrier, wanted) = (request.ReadIndex(int.MaxValue), request.Read(), request.ReadIndex(int.MaxValue));
        double[] values = request.Read(request.Unread).ToArray();
        _request.Set(values);
        var command = Command.Read(_request);
        if (command.Operation != Operation.Begin)
        {
            Settle(used, barrier);
        }

        Note(command, values);
        Run(values, reply);

        // A trial that fails here is rejected for all.
        _ahead = command.Operation == Operation.Trial && Report.Read(Operation.Trial, _answer).Faults > 0 ? [] : [.. Foresight.Sequel(command).Take(wanted)];
        foreach (var next in _ahead)
        {
            _before = next.Operation == Operation.Accept ? part.System.Mark() : _before;
            Run(ValuesOf(next), reply);
            if (next.Operation == Operation.Factor)
            {
                var slope = part.System.FindBarrierSlope();
                reply.Write(slope.Length);
                reply.Write(double.IsFinite(Lanes.MaxAbs(slope)) ? slope : new double[slope.Length]);
            }
        }
    }

    /// <summary>Brings the part to where it would be had it run only the commands that were used. A Factor or a Refine that was not leaves no trace that matters.</summary>
    private void Settle(int used, double barrier)
    {
        if (used == 0 && _ahead is [{ Operation: Operation.Accept }, ..])
        {
            part.System.Rewind(_before!);
            _journal.ForEach(values => Run(values, null));
        }

        foreach (var command in _ahead.Take(used).Select(next => next.Operation == Operation.Factor ? next with { Barrier = barrier } : next))
        {
            if (command.Operation == Operation.Factor)
            {
                part.System.MoveBarrier(command.BarrierBefore, command.Barrier);
            }

            Note(command, ValuesOf(command));
        }
    }

    private void Note(in Command command, double[] values)
    {
        if (command.Operation == Operation.Factor)
        {
            _journal.Clear();
        }

        _journal.Add(values);
    }

    private double[] ValuesOf(in Command command)
    {
        _request.Clear();
        command.Write(_request);
        return _request.Values.ToArray();
    }

    private void Run(double[] values, Message? reply)
    {
        _request.Set(values);
        _answer.Clear();
        part.Answer(_request, _answer);
        reply?.Write(_answer.Values.Length);
        reply?.Write(_answer.Values);
    }
}
