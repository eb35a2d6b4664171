namespace TwoLevelAdmm.Opf;

/// <summary>An item's row in the network, from 1, and the indices of its buses in a grid. An item at one bus has it at both ends.</summary>
internal readonly record struct Place(int Row, int From, int To);

/// <summary>A kind of device whose items have rows in a network and in a result.</summary>
internal abstract class Equipment : Device
{
    /// <summary>What a sentence calls one item.</summary>
    public abstract string Noun { get; }

    public virtual string Plural => Noun + "s";

    /// <summary>Whether an item joins two buses.</summary>
    public abstract bool IsLink { get; }

    /// <summary>What a proof of infeasibility calls the kind as a source of power.</summary>
    public virtual string SourceName => Plural;

    /// <summary>The key of its list in a result file.</summary>
    public abstract string Key { get; }

    /// <summary>Whether a result file has the key even when the list is empty.</summary>
    public virtual bool IsAlwaysWritten => true;

    /// <summary>The columns of its table: the row, the number of its bus or of its two, and then its results.</summary>
    public abstract ResultField[] Fields { get; }

    /// <summary>Every kind's links in a grid.</summary>
    public static IEnumerable<Place> LinksOf(Grid grid) => Listed.Where(kind => kind.IsLink).SelectMany(kind => kind.Places(grid));

    /// <summary>The network's rows, in service or not.</summary>
    public abstract int CountIn(Network network);

    public abstract int CountIn(StateResult state);

    public abstract Place[] Places(Grid grid);

    /// <summary>A grid's items as the network describes them, in the order of <see cref="Places"/>.</summary>
    public abstract IEnumerable<object> Records(Grid grid);

    /// <summary>Whether all of a grid's items say that they are in service, as they must.</summary>
    public abstract bool IsAllInService(Grid grid);

    /// <summary>The network with a grid's items as its whole list.</summary>
    public abstract Network List(Grid grid, Network network);

    /// <summary>A state's results, as rows of <see cref="Fields"/>.</summary>
    public abstract IEnumerable<double[]> Rows(StateResult state);

    public T WithRows<T>(T state, IEnumerable<double[]> rows)
        where T : StateResult => (T)Replace(state, rows);

    /// <summary>The target with the source's list.</summary>
    public abstract StateResult Copy(StateResult source, StateResult target);

    /// <summary>Gives each part the items that touch its region.</summary>
    /// <param name="whole">The whole grid.</param>
    /// <param name="regionOf">The region of each of its buses.</param>
    /// <param name="indexIn">The index that a region has for one of its buses.</param>
    /// <param name="parts">The regions' grids, which are replaced.</param>
    public abstract void Split(Grid whole, int[] regionOf, Func<int, int, int> indexIn, Grid[] parts);

    /// <summary>Adds the regions' lists to a result, in the network's order. Each value of a tie-line comes from the end that knows it.</summary>
    public abstract GridResult Join(IReadOnlyList<GridResult> parts, Dictionary<int, int> regionOfBus, GridResult joined);

    /// <summary>Each item's term in the objective, with its row.</summary>
    public virtual IEnumerable<(int Row, double Value)> ObjectiveTerms(Grid grid, StateResult state, OpfObjective objective) => [];

    /// <summary>All that the items could give each bus, for sums over groups of buses.</summary>
    /// <param name="grid">A whole grid.</param>
    /// <param name="groupOf">Each bus's group. What stays within one may be netted.</param>
    public virtual IEnumerable<(int Bus, Interval Mw, Interval Mvar)> Ranges(Grid grid, int[] groupOf) => [];

    /// <summary>What each item that a result has gives its buses, and how it stands to its limits.</summary>
    public abstract IEnumerable<SolvedItem> Survey(Grid grid, EarlierResult point);

    /// <summary>A state's results by row, for <see cref="EarlierResult"/>.</summary>
    public abstract object Index(StateResult state);

    protected abstract StateResult Replace(StateResult state, IEnumerable<double[]> rows);
}

/// <summary>All that follows from where a kind's items and results are listed.</summary>
internal abstract class Equipment<TData, TResult> : Equipment
    where TResult : class
{
    public abstract ResultShape<TResult> Shape { get; }

    public override string Key => Shape.Name;

    public override ResultField[] Fields => Shape.Fields;

    /// <summary>A grid's items. One at a single bus has it at both ends.</summary>
    public abstract GridLink<TData>[] Items(Grid grid);

    public abstract Grid With(Grid grid, GridLink<TData>[] items);

    /// <summary>Whether an item is in service, and the numbers of its buses.</summary>
    public abstract (bool InService, int From, int To) Wiring(TData item);

    public override int CountIn(StateResult state) => Results(state).Count;

    public override Place[] Places(Grid grid) => Array.ConvertAll(Items(grid), item => new Place(item.Row, item.From, item.To));

    public override IEnumerable<object> Records(Grid grid) => Items(grid).Select(item => (object)item.Data!);

    public override bool IsAllInService(Grid grid) => Array.TrueForAll(Items(grid), item => Wiring(item.Data).InService);

    public override Network List(Grid grid, Network network) => With(network, Array.ConvertAll(Items(grid), item => item.Data));

    public override IEnumerable<double[]> Rows(StateResult state) => Results(state).Select(Shape.ToRow);

    public override StateResult Copy(StateResult source, StateResult target) => With(target, Results(source));

    public override object Index(StateResult state) => EarlierResult.Index(Results(state), RowOf);

    public override void Split(Grid whole, int[] regionOf, Func<int, int, int> indexIn, Grid[] parts)
    {
        var shares = Array.ConvertAll(parts, _ => new List<GridLink<TData>>());
        foreach (var (data, row, from, to) in Items(whole))
        {
            int sender = regionOf[from], receiver = regionOf[to];
            shares[sender].Add(new(data, row, indexIn(sender, from), indexIn(sender, to)));
            if (receiver != sender)
            {
                shares[receiver].Add(new(ForReceiver(data), row, indexIn(receiver, from), indexIn(receiver, to)));
            }
        }

        for (int region = 0; region < parts.Length; region++)
        {
            parts[region] = With(parts[region], [.. shares[region]]);
        }
    }

    public override GridResult Join(IReadOnlyList<GridResult> parts, Dictionary<int, int> regionOfBus, GridResult joined)
    {
        var byRow = new TResult?[parts.SelectMany(Results).Select(RowOf).DefaultIfEmpty().Max() + 1];
        foreach (var part in parts)
        {
            foreach (var item in Results(part))
            {
                byRow[RowOf(item)] = byRow[RowOf(item)] is { } other ? Merge(item, other, part.Buses[0].Region) : item;
            }
        }

        return (GridResult)With(joined, [.. byRow.OfType<TResult>()]);

        TResult Merge(TResult item, TResult other, int region)
        {
            double[] own = Shape.ToRow(item), theirs = Shape.ToRow(other);
            bool sends = regionOfBus[(int)own[1]] == region;
            return Shape.FromRow([.. Fields.Select((column, k) => column.IsAtToEnd == sends ? theirs[k] : own[k])]);
        }
    }

    protected abstract IReadOnlyList<TResult> Results(StateResult state);

    protected abstract StateResult With(StateResult state, IReadOnlyList<TResult> results);

    protected abstract Network With(Network network, TData[] items);

    protected abstract int RowOf(TResult result);

    /// <summary>What the region at a tie-line's to end may know of it.</summary>
    protected virtual TData ForReceiver(TData item) => item;

    protected override StateResult Replace(StateResult state, IEnumerable<double[]> rows) => With(state, [.. rows.Select(Shape.FromRow)]);

    /// <summary>The grid's items that a result has, each with its place in the grid's list.</summary>
    protected IEnumerable<(int Index, GridLink<TData> Item, TResult Solved)> Matched(Grid grid, EarlierResult earlier)
    {
        var (items, solved) = (Items(grid), earlier.Rows(this));
        for (int k = 0; k < items.Length; k++)
        {
            if (solved.TryGetValue(items[k].Row, out var result))
            {
                yield return (k, items[k], result);
            }
        }
    }
}
