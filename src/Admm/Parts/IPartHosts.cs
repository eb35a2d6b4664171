namespace TwoLevelAdmm.Admm;

/// <summary>The parts of one job. They post no mail, and any step may have a reply.</summary>
internal interface IPartJob : IPartNetwork, IDisposable;

/// <summary>A host has gone, and the job's parts with it. The job can be done again on the hosts that are left.</summary>
internal sealed class HostLostException(string message) : Exception(message);

/// <summary>
/// Threads or machines that all know the problem, so that any of them can hold any part. A job's parts are new and
/// alike until their first request, so its outcome does not depend on where they are.
/// </summary>
internal interface IPartHosts : IDisposable
{
    /// <summary>The threads of all hosts that are present. A caller that sees it change may start a new job, to use them all.</summary>
    int Threads { get; }

    /// <summary>Deals new parts out to the hosts that are present. One job is open at a time.</summary>
    /// <exception cref="HostLostException">From this, or from any exchange of the job.</exception>
    IPartJob Open(int parts);
}

/// <summary>Hosts in this process.</summary>
internal sealed class LocalHosts(Func<IPart> newPart, int threads) : IPartHosts
{
    public int Threads => threads;

    public IPartJob Open(int parts) => new LocalParts([.. Enumerable.Range(0, parts).Select(_ => newPart())], "state", threads);

    public void Dispose()
    {
    }
}

internal static class PartHosts
{
    /// <summary>Does a job, from its beginning as often as a host is lost.</summary>
    public static T Run<T>(this IPartHosts hosts, int parts, Func<IPartNetwork, T> work)
    {
        while (true)
        {
            try
            {
                using var job = hosts.Open(parts);
                return work(job);
            }
            catch (HostLostException)
            {
                // The hosts tell the user, and end the run themselves once none is left.
            }
        }
    }
}
