namespace TwoLevelAdmm.Opf;

/// <summary>
/// A power network in the units of a case file. Equipment that is out of service keeps its place in the lists, so
/// that an item's position is its row in the file.
/// </summary>
public sealed record Network
{
    /// <summary>The name that results and messages use.</summary>
    public string Name { get; init; } = "network";

    /// <summary>The power base of per-unit impedances.</summary>
    public double BaseMva { get; init; } = 100;

    /// <summary>The buses, in any order.</summary>
    public IReadOnlyList<Bus> Buses { get; init; } = [];

    /// <summary>The generators and dispatchable loads.</summary>
    public IReadOnlyList<Generator> Generators { get; init; } = [];

    /// <summary>The lines and transformers.</summary>
    public IReadOnlyList<Branch> Branches { get; init; } = [];

    /// <summary>The point-to-point DC links.</summary>
    public IReadOnlyList<DcLine> DcLines { get; init; } = [];

    /// <summary>The batteries and other stores of energy.</summary>
    public IReadOnlyList<Store> Storage { get; init; } = [];

    /// <summary>The time over which stores charge or discharge when one period is solved alone.</summary>
    public double PeriodHours { get; init; } = 1;

    /// <summary>What the reader of its file approximated, held fixed or left out. Every result of the network repeats it.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
