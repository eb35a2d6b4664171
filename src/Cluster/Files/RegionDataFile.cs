using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>Stores a <see cref="RegionData"/> without loss, as text that its owner can inspect and edit.</summary>
internal static class RegionDataFile
{
    private const string Kind = "region";
    private const int Format = 1;

    public static void Write(Stream stream, RegionData region)
    {
        var grid = region.Grid;
        JsonFile.Write(stream, new Content(
            Kind,
            Format,
            region.Split,
            region.Case,
            region.Index + 1,
            grid.BaseMva,
            [.. grid.Buses.Zip(region.Positions, (bus, position) => new OwnBus(position + 1, IslandOf(bus), bus.Data))],
            [.. grid.Buses.Skip(grid.OwnBusCount).Select(bus => new FarEnd(bus.Data.Id, bus.Region + 1, IslandOf(bus), bus.Data.MinVoltagePu, bus.Data.MaxVoltagePu))],
            Items(Device.Units),
            Items(Device.Branches),
            Items(Device.DcLines),
            grid.Stores.Length > 0 ? Items(Device.Stores) : null,
            grid.Stores.Length > 0 ? grid.Hours : null,
            grid.LoopClosers.Length > 0 ? grid.LoopClosers : null));

        Item<T>[] Items<T, TResult>(Equipment<T, TResult> kind)
            where TResult : class => Array.ConvertAll(kind.Items(grid), item => new Item<T>(item.Row, item.Data));

        static Island IslandOf(GridBus bus) => new(bus.Island + 1, bus.IslandAngleDeg, bus.IsReference);
    }

    /// <exception cref="InputException">The text is no consistent region of this format.</exception>
    public static RegionData Read(ReadOnlySpan<byte> text, string name)
    {
        var file = JsonFile.Read<Content>(text, name, Kind, Format);
        Require(Array.TrueForAll<object?[]>([file.Buses, file.FarEnds], list => !list.Contains(null)), "a list holds a null.");
        Require(file.Region >= 1 && file.Buses.Length > 0, "a region needs a number of at least 1, and a bus.");
        Require(Array.TrueForAll(file.FarEnds, end => end.Region >= 1 && end.Region != file.Region), "the far end of a tie-line must lie in another region.");
        GridBus[] buses =
        [
            .. file.Buses.Select(bus => Locate(bus.Data, bus.Island, file.Region)),
            .. file.FarEnds.Select(end => Locate(new(end.Id) { MinVoltagePu = end.MinVoltagePu, MaxVoltagePu = end.MaxVoltagePu }, end.Island, end.Region)),
        ];
        Dictionary<int, int> indexOfBus = [];
        foreach (var (index, bus) in buses.Index())
        {
            indexOfBus.TryAdd(bus.Data.Id, index);
        }

        var grid = new Grid(file.BaseMva, buses, file.Buses.Length, [], [], []) { Hours = file.PeriodHours ?? 1, LoopClosers = file.LoopClosers ?? [] };
        Add(Device.Units, file.Generators);
        Add(Device.Branches, file.Branches);
        Add(Device.DcLines, file.DcLines);
        Add(Device.Stores, file.Storage ?? []);
        var region = new RegionData(file.Split, file.Case, grid, Array.ConvertAll(file.Buses, bus => bus.Position - 1));

        NetworkValidator.Validate(region.ToNetwork() with { Name = name });
        Require(
            buses.All(bus => bus.Data.InService) && Device.Listed.All(kind => kind.IsAllInService(grid)),
            "a region file lists only what is in service. Switch equipment off in the case, and split it again.");
        Place[][] places = Array.ConvertAll(Device.Listed, kind => kind.Places(grid));
        Require(places.SelectMany(list => list).All(place => grid.Owns(place.From) || grid.Owns(place.To)), "a generator, a store or a line lies outside the region.");
        Require(grid.Branches.Count(branch => branch.Data.ImpedancePu == 0 && grid.LoopClosers.Contains(branch.Row)) == grid.LoopClosers.Length, "only a branch with no impedance can be listed under loopClosers.");
        Require(places.All(Rises), "rows must rise, from 1 or above.");
        return region;

        GridBus Locate(Bus data, Island island, int owner)
        {
            Require(island.Number >= 1 && double.IsFinite(island.AngleDeg), "an island needs a number of at least 1, and a finite angle.");
            return new(data, island.Number - 1, island.IsReference, island.AngleDeg, owner - 1);
        }

        int IndexOf(int bus) => indexOfBus.TryGetValue(bus, out int index) ? index : throw new InputException(FormattableString.Invariant($"{name}: bus {bus} is used, but not listed."));

        void Add<T, TResult>(Equipment<T, TResult> kind, Item<T>[] items)
            where TResult : class
        {
            Require(!items.Contains(null), "a list holds a null.");
            grid = kind.With(grid, Array.ConvertAll(items, item => new GridLink<T>(item.Data, item.Row, IndexOf(kind.Wiring(item.Data).From), IndexOf(kind.Wiring(item.Data).To))));
        }

        static bool Rises(Place[] items) => items.Index().All(item => item.Item.Row > (item.Index == 0 ? 0 : items[item.Index - 1].Row));

        void Require(bool holds, string fault)
        {
            if (!holds)
            {
                throw new InputException($"{name}: {fault}");
            }
        }
    }

    private sealed record Content(
        string Kind, int Format, Guid Split, string Case, int Region, double BaseMva, OwnBus[] Buses, FarEnd[] FarEnds,
        Item<Generator>[] Generators, Item<Branch>[] Branches, Item<DcLine>[] DcLines, Item<Store>[]? Storage = null, double? PeriodHours = null, int[]? LoopClosers = null);

    private sealed record Island(int Number, double AngleDeg, bool IsReference);

    private sealed record OwnBus(int Position, Island Island, Bus Data);

    private sealed record FarEnd(int Id, int Region, Island Island, double MinVoltagePu, double MaxVoltagePu);

    private sealed record Item<T>(int Row, T Data)
    {
        public T Data { get; } = Data ?? throw new System.Text.Json.JsonException("A row has no data.");
    }
}
