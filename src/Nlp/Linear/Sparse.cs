namespace TwoLevelAdmm.Nlp;

/// <summary>Steps common to building compressed sparse storage.</summary>
internal static class Sparse
{
    /// <summary>Turns counts, held one place to the right, into the start of each run.</summary>
    public static void Accumulate(Span<int> counts)
    {
        for (int i = 1; i < counts.Length; i++)
        {
            counts[i] += counts[i - 1];
        }
    }
}
