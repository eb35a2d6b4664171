using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports.Tests;

/// <summary>Results of studies with figures that are easy to add up. None is a solution of anything.</summary>
internal static class MadeUp
{
    public static Network Pair { get; } = new()
    {
        Buses = [new(1) { Name = "Quay" }, new(2) { Name = "T1", IsStarPoint = true, LoadMw = 80 }],
        Generators = [new(1) { MaxMw = 100, UnitId = "G1" }, new(2) { MaxMw = 100 }],
        Branches = [new(1, 2) { ReactancePu = 0.1, Circuit = "B" }],
        Storage = [new(1) { CapacityMwh = 50, MaxChargeMw = 10, MaxDischargeMw = 10 }],
    };

    public static OpfResult Base { get; } = new()
    {
        Objective = 1100,
        Cost = 1100,
        Buses = [new() { Id = 1, Region = 1, VoltagePu = 1, Price = 20 }, new() { Id = 2, Region = 1, VoltagePu = 1, Price = 30 }],
        Generators = [new() { Row = 1, Bus = 1, Mw = 50 }, new() { Row = 2, Bus = 2, Mw = 30 }],
        Branches = [new() { Row = 1, From = 1, To = 2 }],
        Storage = [new() { Row = 1, Bus = 1, EnergyMwh = 20 }],
    };

    /// <summary>Of every four contingencies, one is harmless, one binds, one is insecure and one cuts off load. The last of all is not verified.</summary>
    public static OpfResult Secured(int count, string prefix = "outage ") => Base with
    {
        ImbalancePrice = 2000,
        ImbalanceMw = 7,
        Objective = 15_100,
        PlainObjective = 1000,
        Secure = false,
        Contingencies = [.. Enumerable.Range(1, count).Select(number => (number % 4) switch
        {
            2 => new() { Binding = true, SecurityCost = number },
            3 => new() { ImbalanceMw = number, Buses = ShortAtSecondBus(number), Causes = [prefix + "cause."] },
            0 => new() { LostLoadMw = number },
            _ => new ContingencyResult(),
        } with { Name = prefix + number, Verified = number < count })],
    };

    /// <summary>Half-hours. In even ones the first unit is 10 MW higher at the end of its ramp, and the store delivers. The third is short.</summary>
    public static OpfResult Scheduled(int count, string prefix = "t") => Base with
    {
        ImbalancePrice = 2000,
        ImbalanceMw = 2,
        Periods = [.. Enumerable.Range(1, count).Select(number => new PeriodResult
        {
            Label = prefix + number,
            Hours = 0.5,
            LoadMw = 80 + number,
            Cost = 1000 + number,
            ImbalanceMw = number == 3 ? 4 : 0,
            Causes = number == 3 ? ["A ramp."] : [],
            Buses = number == 3 ? ShortAtSecondBus(4) : Base.Buses,
            Generators = [number % 2 == 0 ? Base.Generators[0] with { Mw = 60, RampUpMultiplier = 5 } : Base.Generators[0], Base.Generators[1]],
            Branches = Base.Branches,
            Storage = [number % 2 == 0 ? Base.Storage[0] with { DischargeMw = 8 } : Base.Storage[0] with { ChargeMw = 10 }],
        })],
    };

    public static BusResult[] ShortAtSecondBus(double mw) => [Base.Buses[0] with { ShortMw = 1e-5 }, Base.Buses[1] with { ShortMw = mw, Price = 2000 }];
}
