namespace TwoLevelAdmm.Opf;

/// <summary>Items from 0 that are joined into sets. A set is known by its lowest item.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public void Join(int first, int second)
    {
        (first, second) = (Root(first), Root(second));
        _parent[Math.Max(first, second)] = Math.Min(first, second);
    }

    public int Root(int item)
    {
        while (_parent[item] != item)
        {
            item = _parent[item] = _parent[_parent[item]];
        }

        return item;
    }
}
