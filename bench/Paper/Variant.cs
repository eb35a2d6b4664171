namespace TwoLevelAdmm.Bench;

/// <summary>A way to solve a network in the study.</summary>
/// <param name="Name">Its part of a run's name.</param>
/// <param name="Label">Its name in tables and plots.</param>
/// <param name="Options">The options, less the regions, the tolerance and the limits.</param>
internal sealed record Variant(string Name, string Label, OpfOptions Options)
{
    private static readonly OpfOptions Paper = new() { Preset = AdmmPreset.Paper };

    public static Variant Central { get; } = new("central", "`central`", new() { Method = OpfMethod.Central });

    public static Variant Bound { get; } = new("bound", "`central --bound`", new() { Method = OpfMethod.Central, Bound = true });

    public static Variant Tl1 { get; } = OfPaper("tl1", "TL-1", new() { Heuristic = AdmmHeuristic.Tl1 });

    public static Variant Tl2 { get; } = OfPaper("tl2", "TL-2", new() { Heuristic = AdmmHeuristic.Tl2 });

    public static Variant Tl3 { get; } = OfPaper("tl3", "TL-3", new() { Heuristic = AdmmHeuristic.Tl3 });

    public static Variant ModifiedAdmm { get; } = new("modified-admm", "Modified ADMM", Paper with { Method = OpfMethod.ModifiedAdmm });

    public static Variant AdmmG { get; } = new("admm-g", "ADMM-g", Paper with { Method = OpfMethod.AdmmG });

    public static Variant Tuned { get; } = new("tuned", "`tuned`, no finish", new() { Finish = false });

    public static Variant Default { get; } = new("default", "`tuned`, finished", new());

    /// <summary>TL-1 with one thing changed that the paper leaves open, or that differs between its model and ours.</summary>
    public static Variant[] Departures { get; } =
    [
        OfPaper("reset-z", "z restarts at 0", new() { CarrySlack = false }),
        OfPaper("dc-start", "DC start", new() { FlatStart = false }),
        OfPaper("unbounded", "No bounds on λ or x̄", new() { MaxMultiplier = double.MaxValue, Box = false }),
        OfPaper("scaling", "Largest coefficient 1e4", new() { LargestCoefficient = 1e4 }),
        OfPaper("no-reference", "No reference angle", new()) with { ChangeBus = (bus, _) => bus with { IsReference = false } },
        OfPaper("free-ghosts", "Ghost voltages from 0 to 2", new()) with
        {
            ChangeBus = (bus, isOwn) => isOwn ? bus : bus with { Data = bus.Data with { MinVoltagePu = 0, MaxVoltagePu = 2 } },
        },
        OfPaper("no-limits", "No branch limits", new()) with
        {
            ChangeBranch = branch => branch with { RatingMva = double.PositiveInfinity, MinAngleDeg = double.NegativeInfinity, MaxAngleDeg = double.PositiveInfinity },
        },
        OfPaper("no-taps", "No taps or phase shifts", new()) with { ChangeBranch = branch => branch with { TapRatio = 1, ShiftDeg = 0 } },
        OfPaper("reseeded", "Another partition", new()) with { Seed = 1 },
    ];

    /// <summary>Changes each bus that a region sees, given whether it is the region's own.</summary>
    public Func<GridBus, bool, GridBus>? ChangeBus { get; init; }

    public Func<Branch, Branch>? ChangeBranch { get; init; }

    /// <summary>Seeds the partitioner.</summary>
    public int Seed { get; init; }

    public bool IsPaper => Options.Preset == AdmmPreset.Paper;

    public static Variant PlainAdmm(int rho) => new($"admm{rho}", $"ADMM, ρ = {rho}", Paper with { Method = OpfMethod.Admm, Parameters = new() { InitialPenalty = rho } });

    private static Variant OfPaper(string name, string label, AdmmParameters parameters) => new(name, label, Paper with { Parameters = parameters });
}
