using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>All that a worker needs to know of a run. It is never stored, and keeps every bit of its numbers.</summary>
internal sealed record StudyPack(Network Network, OpfStudy Study, OpfObjective Objective)
{
    public static StudyPack From(byte[] bytes) => JsonFile.FromBytes<StudyPack>(bytes);

    public byte[] ToBytes() => JsonFile.ToBytes(this);
}
