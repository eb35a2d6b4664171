using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Opf;
using static System.FormattableString;

namespace TwoLevelAdmm.Cluster;

/// <summary>Compares all that two regions of a split both hold, each in a file that its owner may have edited: their tie-lines, and the buses at the ends.</summary>
internal static class BorderCopies
{
    /// <summary>An item's kind is its place in <see cref="Device.Listed"/>, or this for a bus.</summary>
    private static readonly int BusKind = Device.Listed.Length;

    public static void Post(Grid grid, Border border)
    {
        var items = Items(grid, border);
        border.Outgoing.Set([items.Count, .. items.SelectMany(item => (double[])[item.Kind, item.Number]), .. items.SelectMany(item => item.Facts.Select(fact => Finite(fact.Value)))]);
    }

    /// <exception cref="InputException">The neighbour's copy differs.</exception>
    public static void Compare(Grid grid, Border border)
    {
        var (mail, items) = (border.Incoming, Items(grid, border));
        string here = RegionData.Name(grid.Buses[0].Region), there = RegionData.Name(border.Neighbour);
        (int Kind, double Number)[] ours = [.. items.Select(item => (item.Kind, (double)item.Number))];
        (int Kind, double Number)[] theirs = [.. Enumerable.Range(0, mail.ReadIndex(int.MaxValue)).Select(_ => (mail.ReadIndex(BusKind + 1), mail.Read()))];
        foreach (var item in ours.Except(theirs).Concat(theirs.Except(ours)).Order())
        {
            throw new InputException($"{Name(item.Kind, item.Number)} is on the border of {here} and {there} only in the file of {(ours.Contains(item) ? here : there)}.");
        }

        double[] values = mail.Read(items.Sum(item => item.Facts.Length)).ToArray();
        mail.End();
        foreach (var ((item, fact), other) in items.SelectMany(item => item.Facts.Select(fact => (item, fact))).Zip(values).Where(pair => Finite(pair.First.fact.Value) != pair.Second))
        {
            double shown = Math.Abs(other) == double.MaxValue ? other * double.PositiveInfinity : other;
            throw new InputException(Invariant($"{Name(item.Kind, item.Number)}{item.Ends} has {fact.Name} {fact.Value} in the file of {here}, and {shown} in that of {there}. The two must agree."));
        }
    }

    private static string Name(int kind, double number) => kind == BusKind ? Invariant($"Bus {number}") : Invariant($"The tie-line in {Device.Listed[kind].Noun} row {number}");

    /// <summary>Messages are finite.</summary>
    private static double Finite(double value) => Math.Clamp(value, double.MinValue, double.MaxValue);

    private static List<Item> Items(Grid grid, Border border) =>
    [
        .. from kind in Device.Listed.Index()
           from tie in kind.Item.Places(grid).Zip(kind.Item.Records(grid))
           where grid.Buses[Math.Max(tie.First.From, tie.First.To)].Region == border.Neighbour
           select new Item(kind.Index, tie.First.Row, Ends(grid.Buses[tie.First.From].Data.Id, grid.Buses[tie.First.To].Data.Id), FactsOf(tie.Second)),
        .. border.OwnBuses.Concat(border.Ghosts).Select(bus => grid.Buses[bus]).OrderBy(bus => bus.Data.Id).Select(bus => new Item(BusKind, bus.Data.Id, "", FactsOf(bus))),
    ];

    private static string Ends(int from, int to) => Invariant($" (bus {from} to {to})");

    private static (string, double)[] FactsOf(GridBus bus) =>
    [
        ("region", bus.Region + 1), ("minVoltagePu", bus.Data.MinVoltagePu), ("maxVoltagePu", bus.Data.MaxVoltagePu),
        ("island.number", bus.Island + 1), ("island.angleDeg", bus.IslandAngleDeg), ("island.isReference", bus.IsReference ? 1 : 0),
    ];

    /// <summary>Every number of a line, and of its shunts, by the name that it has in the file. A cost is its sender's alone.</summary>
    private static (string, double)[] FactsOf(object? line, Type? type = null, string prefix = "") =>
    [
        .. (type ?? line!.GetType()).GetProperties().OrderBy(property => property.MetadataToken).SelectMany(property =>
        {
            object? value = line is null ? null : property.GetValue(line);
            string name = prefix + char.ToLowerInvariant(property.Name[0]) + property.Name[1..];
            return property.PropertyType == typeof(BusShunt) ? FactsOf(value, typeof(BusShunt), name + ".")
                : property.PropertyType.IsValueType ? [(name, Convert.ToDouble(value, null))]
                : [];
        }),
    ];

    private sealed record Item(int Kind, int Number, string Ends, (string Name, double Value)[] Facts);
}
