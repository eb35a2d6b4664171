namespace TwoLevelAdmm.Opf;

/// <summary>Gathers what a reader has to warn of: one warning for each kind, with a count and the first example.</summary>
internal sealed class Tally
{
    private readonly OrderedDictionary<string, (int Count, string Example)> _kinds = [];

    public IEnumerable<string> Warnings => _kinds.Select(kind => kind.Value.Count == 1
        ? $"{kind.Key}: 1, {kind.Value.Example}."
        : FormattableString.Invariant($"{kind.Key}: {kind.Value.Count}, such as {kind.Value.Example}."));

    public void Add(string kind, FormattableString example) =>
        _kinds[kind] = _kinds.TryGetValue(kind, out var known) ? (known.Count + 1, known.Example) : (1, FormattableString.Invariant(example));
}
