namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>Runs on the coordinator's thread, so whatever it does happens at an exact point of the run.</summary>
internal sealed class Watcher(Action<OpfIteration> watch) : IProgress<OpfIteration>
{
    public void Report(OpfIteration value) => watch(value);

    /// <summary>Does each thing once, the first time that its iteration comes.</summary>
    public static Watcher At(params (Func<OpfIteration, bool> When, Action Then)[] events)
    {
        var left = new Queue<(Func<OpfIteration, bool> When, Action Then)>(events);
        return new(step =>
        {
            if (left.TryPeek(out var next) && next.When(step))
            {
                left.Dequeue().Then();
            }
        });
    }
}
