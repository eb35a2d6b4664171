using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>Parts in this process, on a pool of threads.</summary>
internal class LocalParts : IPartJob
{
    private readonly IReadOnlyList<IPart> _parts;

    /// <param name="parts">All parts, in the order of their numbers.</param>
    /// <param name="kind">What errors call a part.</param>
    /// <param name="threads">The most threads to use.</param>
    public LocalParts(IReadOnlyList<IPart> parts, string kind, int threads)
    {
        _parts = parts;
        Requests = (Message[])[.. parts.Select(_ => new Message("the coordinator"))];
        Replies = (Message[])[.. Enumerable.Range(1, parts.Count).Select(number => new Message(FormattableString.Invariant($"{kind} {number}")))];
        Pool = new(threads, parts.Count);
    }

    public IReadOnlyList<Message> Requests { get; }

    public IReadOnlyList<Message> Replies { get; }

    protected WorkerPool Pool { get; }

    public virtual void Exchange(Step step) => Pool.Run(index => _parts[index].Handle(step, Requests[index], Replies[index]));

    public void Dispose() => Pool.Dispose();
}
