namespace TwoLevelAdmm.Admm;

/// <summary>Moves chosen entries of a vector to and from the neighbours. Each border has its own list of entries.</summary>
internal static class Mail
{
    public static void Post(Border[] borders, IReadOnlyList<int>[] entries, double[] values)
    {
        for (int side = 0; side < borders.Length; side++)
        {
            var posted = borders[side].Outgoing.Extend(entries[side].Count);
            for (int k = 0; k < posted.Length; k++)
            {
                posted[k] = values[entries[side][k]];
            }
        }
    }

    public static void Collect(Border[] borders, IReadOnlyList<int>[] entries, double[] values, bool add)
    {
        for (int side = 0; side < borders.Length; side++)
        {
            var received = borders[side].Incoming.Read(entries[side].Count);
            for (int k = 0; k < received.Length; k++)
            {
                values[entries[side][k]] = received[k] + (add ? values[entries[side][k]] : 0);
            }
        }
    }
}
