using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Admm;

/// <summary>What a party needs to go on from between two rounds, as named vectors. Their order means nothing.</summary>
internal sealed class SavedState
{
    public SortedDictionary<string, double[]> Vectors { get; } = new(StringComparer.Ordinal);

    /// <exception cref="ProtocolException">There is no such vector of that length.</exception>
    public double[] Get(string name, int length) =>
        Vectors.TryGetValue(name, out double[]? values) && values.Length == length ? values : throw Refuse(name);

    public static ProtocolException Refuse(string name) => new($"A checkpoint has no usable '{name}'.");
}
