namespace TwoLevelAdmm.Opf;

/// <summary>
/// Finds the entries of a result's list by bus number or row. Lists are mostly in rising order, and asked for in that
/// order, which costs far less than hashing them again for each of thousands of states.
/// </summary>
internal sealed class EntryIndex<T>
    where T : class
{
    private readonly IReadOnlyList<T> _entries;
    private readonly int[] _keys;
    private int _next;

    public EntryIndex(IReadOnlyList<T> entries, Func<T, int> keyOf)
    {
        (_entries, _keys) = (entries, [.. entries.Select(keyOf)]);
        if (FirstNotRising() is not null)
        {
            T[] sorted = [.. entries];
            Array.Sort(_keys, sorted);
            (_entries, RepeatedKey) = (sorted, FirstNotRising());
        }
    }

    /// <summary>A key that two entries have, if any.</summary>
    public int? RepeatedKey { get; }

    public T? Find(int key)
    {
        int place = _next < _keys.Length && _keys[_next] == key ? _next : Array.BinarySearch(_keys, key);
        _next = Math.Max(0, place + 1);
        return place >= 0 ? _entries[place] : null;
    }

    private int? FirstNotRising()
    {
        for (int place = 1; place < _keys.Length; place++)
        {
            if (_keys[place] <= _keys[place - 1])
            {
                return _keys[place];
            }
        }

        return null;
    }
}
