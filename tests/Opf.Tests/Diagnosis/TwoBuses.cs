namespace TwoLevelAdmm.Opf.Tests.Infeasibility;

/// <summary>A feasible network to spoil: a unit at bus 1 feeds 80 MW at bus 2.</summary>
internal static class TwoBuses
{
    public static Bus Source { get; } = new(1) { IsReference = true };

    public static Bus Load { get; } = new(2) { LoadMw = 80 };

    public static Generator Unit { get; } = new(1) { MaxMw = 200, MinMvar = -100, MaxMvar = 100, Cost = CostCurve.Polynomial(20, 0) };

    public static Branch Line { get; } = new(1, 2) { ResistancePu = 0.001, ReactancePu = 0.05 };

    public static Network With(Bus? load = null, Generator? unit = null, Branch? line = null, Bus? source = null) =>
        new() { Buses = [source ?? Source, load ?? Load], Generators = [unit ?? Unit], Branches = [line ?? Line] };
}
