namespace TwoLevelAdmm.Cluster;

/// <summary>A run across processes could not be completed: a party stayed away, failed, or sent a message that was refused.</summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
