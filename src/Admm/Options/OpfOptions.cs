using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>The algorithm.</summary>
public enum OpfMethod
{
    /// <summary>Sun and Sun's two-level ADMM over regions, then the boundary finish.</summary>
    TwoLevel,

    /// <summary>One interior-point solve of the whole network.</summary>
    Central,

    /// <summary>Plain two-block ADMM with a constant penalty.</summary>
    Admm,

    /// <summary>Two-block ADMM whose penalty rises when the residual stalls (Erseghe, 2015).</summary>
    ModifiedAdmm,

    /// <summary>Three-block ADMM with λ = 0 and a large constant β (Jiang et al., 2019).</summary>
    AdmmG,
}

/// <summary>A set of ADMM defaults.</summary>
public enum AdmmPreset
{
    /// <summary>Polar voltages, tie-line power coupling and penalties scaled to the network's price level.</summary>
    Tuned,

    /// <summary>Rectangular bus-voltage coupling and the published parameters.</summary>
    Paper,
}

/// <summary>Settings of a solve. The defaults suit every network.</summary>
public sealed record OpfOptions
{
    /// <summary>The algorithm.</summary>
    public OpfMethod Method { get; init; }

    /// <summary>The ADMM defaults.</summary>
    public AdmmPreset Preset { get; init; }

    /// <summary>What to minimise.</summary>
    public OpfObjective Objective { get; init; }

    /// <summary>Contingencies, periods and priced imbalance.</summary>
    public OpfStudy Study { get; init; } = new();

    /// <summary>Whether to list the equipment of every contingency, not only of those that bind or have imbalance.</summary>
    public bool AllStates { get; init; }

    /// <summary>How many starting points to try, keeping the cheapest checked solution. Null tries further ones only when a run shows signs of trouble.</summary>
    public int? Starts { get; init; }

    /// <summary>How to split the network.</summary>
    public RegionChoice Regions { get; init; } = RegionChoice.Automatic;

    /// <summary>False stops at ADMM consensus. The paper's preset and the one-level methods never finish.</summary>
    public bool Finish { get; init; } = true;

    /// <summary>The ADMM stop: the worst bus mismatch in per unit when tuned, or the paper's ε. Null takes the preset's.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The most inner ADMM iterations.</summary>
    public int MaxRounds { get; init; } = 1000;

    /// <summary>The longest time to run; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The factorization behind each Newton step.</summary>
    public LinearSolverKind LinearSolver { get; init; }

    /// <summary>The most threads to use; null for all cores. With 1, no thread is started. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>An earlier result for the same buses and equipment, to start from.</summary>
    public OpfResult? Start { get; init; }

    /// <summary>Whether to compute the SOCP lower bound too.</summary>
    public bool Bound { get; init; }

    /// <summary>Departures from the preset's ADMM parameters.</summary>
    public AdmmParameters Parameters { get; init; } = new();
}
