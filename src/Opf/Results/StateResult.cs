namespace TwoLevelAdmm.Opf;

/// <summary>One state of a network. The lists hold what is in service in it, in the network's order.</summary>
public abstract record StateResult
{
    internal StateResult()
    {
    }

    /// <summary>The sizes of the buses' active and reactive imbalance, added up. A whole result adds up all its states.</summary>
    public double ImbalanceMw { get; internal init; }

    /// <summary>What blocks an infeasible network, or who goes short and which limits are in the way; worst first.</summary>
    public IReadOnlyList<string> Causes { get; internal init; } = [];

    /// <summary>Voltages and prices.</summary>
    public IReadOnlyList<BusResult> Buses { get; internal init; } = [];

    /// <summary>The dispatch.</summary>
    public IReadOnlyList<GeneratorResult> Generators { get; internal init; } = [];

    /// <summary>The flows on lines and transformers.</summary>
    public IReadOnlyList<BranchResult> Branches { get; internal init; } = [];

    /// <summary>The flows on DC links.</summary>
    public IReadOnlyList<DcLineResult> DcLines { get; internal init; } = [];

    /// <summary>What the stores do.</summary>
    public IReadOnlyList<StoreResult> Storage { get; internal init; } = [];
}

/// <summary>The network after a contingency. Its equipment is listed if it binds or has imbalance, or if all states were asked for.</summary>
public sealed record ContingencyResult : StateResult
{
    internal ContingencyResult()
    {
    }

    /// <summary>The contingency's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Whether its state was found on the full AC equations, within reach of the result's dispatch. If not, nothing is known of its imbalance.</summary>
    public bool Verified { get; internal init; }

    /// <summary>Whether it holds the base dispatch back.</summary>
    public bool Binding { get; internal init; }

    /// <summary>Its share of what the base state costs over the plain optimum, per hour. The price of its imbalance is not in this.</summary>
    public double SecurityCost { get; internal init; }

    /// <summary>The load on the buses that it cuts off. That is not priced.</summary>
    public double LostLoadMw { get; internal init; }
}

/// <summary>The network in one period of a schedule. Prices and multipliers are per hour, as in a single solve.</summary>
public sealed record PeriodResult : StateResult
{
    internal PeriodResult()
    {
    }

    /// <summary>The period's label, or its number.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>Its length.</summary>
    public double Hours { get; internal init; } = 1;

    /// <summary>The cost per hour, or the losses in MW.</summary>
    public double Cost { get; internal init; }

    /// <summary>The active load.</summary>
    public double LoadMw { get; internal init; }
}
