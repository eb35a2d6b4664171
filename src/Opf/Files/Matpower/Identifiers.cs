namespace TwoLevelAdmm.Opf;

/// <summary>Keeps unit ids, circuit ids and star points, for which MATPOWER has no place, in a field of their own.</summary>
internal static class Identifiers
{
    private const string Field = "tladmm_ids", Units = "gen", Circuits = "branch", StarPoints = "star_points";

    public static void Write(Network network, MatlabStruct fields)
    {
        var ids = new MatlabStruct();
        if (network.Generators.Any(unit => unit.UnitId is not null))
        {
            ids.Set(Units, TableCells.Names([.. network.Generators.Select(unit => unit.UnitId)]));
        }

        if (network.Branches.Any(branch => branch.Circuit is not null))
        {
            ids.Set(Circuits, TableCells.Names([.. network.Branches.Select(branch => branch.Circuit)]));
        }

        if (network.Buses.Where(bus => bus.IsStarPoint).Select(bus => (double)bus.Id).ToArray() is { Length: > 0 } stars)
        {
            ids.Set(StarPoints, new MatlabMatrix(stars.Length, 1, stars));
        }

        if (!ids.IsEmpty)
        {
            fields.Set(Field, ids);
        }
    }

    public static Network Read(MatlabStruct fields, Network network)
    {
        if (fields.Find(Field) is not MatlabStruct ids)
        {
            return network;
        }

        HashSet<double> stars = [.. (ids.Find(StarPoints) as MatlabMatrix)?.Values.ToArray() ?? []];
        return network with
        {
            Buses = [.. network.Buses.Select(bus => stars.Contains(bus.Id) ? bus with { IsStarPoint = true } : bus)],
            Generators = Named(network.Generators, ids, Units, (unit, id) => unit with { UnitId = id }),
            Branches = Named(network.Branches, ids, Circuits, (branch, id) => branch with { Circuit = id }),
        };
    }

    private static IReadOnlyList<T> Named<T>(IReadOnlyList<T> items, MatlabStruct ids, string table, Func<T, string?, T> name) => ids.Find(table) switch
    {
        null => items,
        MatlabCells cells when cells.Items.Length == items.Count => [.. items.Zip(cells.Items, (item, id) => name(item, id is MatlabText { IsEmpty: false } text ? text.Text : null))],
        var other => throw new ContentException($"'{Field}.{table}' must hold one id for each of the {items.Count} rows of '{table}'. Add the missing ones, or remove it.", other.Line),
    };
}
