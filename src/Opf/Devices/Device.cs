using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// One kind of thing that gives power to buses or takes it: its variables, rows, start and results, and what a
/// diagnosis must know of it. Models walk over <see cref="All"/>. An instance holds no state, and speaks for all the
/// items of its kind in whatever grid it is given.
/// </summary>
internal abstract class Device
{
    public static Units Units { get; } = new();

    public static Branches Branches { get; } = new();

    public static DcLines DcLines { get; } = new();

    public static Stores Stores { get; } = new();

    public static Couplers Couplers { get; } = new();

    /// <summary>In the order of their variables and rows. Checkpoints hold those, so a new kind goes last.</summary>
    public static Device[] All { get; } = [Units, Branches, DcLines, Stores, new Imbalance(), Couplers];

    /// <summary>The kinds that networks and results list, in the results' order.</summary>
    public static Equipment[] Listed { get; } = [.. All.OfType<Equipment>()];

    /// <summary>Every kind's <see cref="Transfers"/>. Borders and models know a transfer by its place here.</summary>
    public static Transfer[] TransfersOf(Grid grid) => [.. All.SelectMany(device => device.Transfers(grid))];

    /// <summary>Adds the kind's variables, with their limits and their terms in the buses' balances.</summary>
    public virtual void AddVariables(Injections model)
    {
    }

    /// <summary>Adds its costs and its own rows, once every kind has its variables.</summary>
    public virtual void AddRows(Injections model)
    {
    }

    /// <summary>Its variables that carry power from one bus to another. Where those lie in two regions, both hold the variable.</summary>
    public virtual IEnumerable<Transfer> Transfers(Grid grid) => [];

    /// <summary>Adds, by bus, the MW that it draws at a cold start whatever the dispatch.</summary>
    public virtual void AddDemand(Grid grid, double[] demandMw)
    {
    }

    /// <summary>Writes its variables at a cold start.</summary>
    /// <param name="model">The model.</param>
    /// <param name="shareOfIsland">The share of its range at which every unit of an island runs.</param>
    /// <param name="x">The variables, which arrive zeroed.</param>
    /// <param name="injections">By bus, in per unit. It adds what it gives beyond <see cref="AddDemand"/>.</param>
    public virtual void Start(Injections model, Func<int, double> shareOfIsland, double[] x, double[] injections)
    {
    }

    /// <summary>Adds its results, in users' units and signs, to those of the buses and branches.</summary>
    public virtual GridResult Read(Injections model, PrimalDualPoint point, GridResult result) => result;

    /// <summary>Writes its variables and multipliers from an earlier result, once the buses' are written. What that lacks stays idle.</summary>
    public virtual void Write(Injections model, EarlierResult earlier, PrimalDualPoint point)
    {
    }

    /// <summary>Its variables whose limits a diagnosis may pass.</summary>
    public virtual IEnumerable<(int Variable, Measure Measure)> Stretchable(Injections model) => [];

    /// <summary>The grid with each of the kind's cost curves replaced, given the curve and the range that it must cover.</summary>
    public virtual Grid WithCosts(Grid grid, Func<CostCurve?, double, double, CostCurve?> replace) => grid;

    /// <summary>A signed multiplier's share for an upper limit.</summary>
    public static double Above(double multiplier) => Math.Max(multiplier, 0);

    /// <summary>Its share for a lower limit.</summary>
    public static double Below(double multiplier) => Math.Max(-multiplier, 0);

    /// <summary>Sets a variable from a value and a multiplier in users' units.</summary>
    protected static void Set(Injections model, PrimalDualPoint point, int variable, double value, double multiplier) =>
        (point.Variables[variable], point.VariableMultipliers[variable]) = (EarlierResult.Known(value) / model.Grid.BaseMva, EarlierResult.Known(multiplier) * model.Grid.BaseMva);
}

/// <summary>A variable that takes power from one bus and delivers a share of it to another. The region of the first bus owns it.</summary>
/// <param name="Device">Its kind.</param>
/// <param name="Offset">Its place among that kind's variables.</param>
/// <param name="From">The index of the first bus.</param>
/// <param name="To">The index of the second.</param>
/// <param name="Delivered">The share that arrives.</param>
/// <param name="Mw">Its range.</param>
internal readonly record struct Transfer(Device Device, int Offset, int From, int To, double Delivered, Interval Mw)
{
    public bool IsReactive { get; init; }
}
