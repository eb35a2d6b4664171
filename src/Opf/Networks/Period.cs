using System.Collections.ObjectModel;

namespace TwoLevelAdmm.Opf;

/// <summary>One step of a schedule: how the network's loads and available outputs differ in it.</summary>
public sealed record Period
{
    /// <summary>The most periods in one schedule.</summary>
    internal const int MostPeriods = 100_000;

    /// <summary>What results call it, such as a time. Null numbers the periods from 1.</summary>
    public string? Label { get; init; }

    /// <summary>Its length.</summary>
    public double Hours { get; init; } = 1;

    /// <summary>A factor on every active and reactive load.</summary>
    public double LoadFactor { get; init; } = 1;

    /// <summary>Further factors on the loads of some areas, by area.</summary>
    public IReadOnlyDictionary<int, double> AreaLoadFactors { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>Active loads that replace the network's, by bus number. No factor applies to them.</summary>
    public IReadOnlyDictionary<int, double> LoadMw { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>The same for reactive loads.</summary>
    public IReadOnlyDictionary<int, double> LoadMvar { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>The units' available outputs, by row from 1. A least output above one comes down to it.</summary>
    public IReadOnlyDictionary<int, double> MaxMw { get; init; } = ReadOnlyDictionary<int, double>.Empty;

    /// <summary>The network as it is in this period.</summary>
    internal Network Apply(Network network) => network with
    {
        PeriodHours = Hours,
        Buses = [.. network.Buses.Select(Loaded)],
        Generators = MaxMw.Count == 0 ? network.Generators : [.. network.Generators.Select((unit, index) => Apply(unit, index + 1))],
    };

    /// <summary>A unit as it is in this period.</summary>
    internal Generator Apply(Generator unit, int row) => MaxMw.TryGetValue(row, out double most) ? unit with { MinMw = Math.Min(unit.MinMw, most), MaxMw = most } : unit;

    private Bus Loaded(Bus bus)
    {
        double factor = LoadFactor * AreaLoadFactors.GetValueOrDefault(bus.Area, 1);
        return bus with { LoadMw = LoadMw.GetValueOrDefault(bus.Id, factor * bus.LoadMw), LoadMvar = LoadMvar.GetValueOrDefault(bus.Id, factor * bus.LoadMvar) };
    }
}
