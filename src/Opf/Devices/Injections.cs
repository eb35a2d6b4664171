using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>A constant entry of the Jacobian.</summary>
internal readonly record struct LinearTerm(int Row, int Variable, double Factor);

/// <summary>What a model has numbered before its devices' turn.</summary>
/// <param name="Form">Its variables for voltages.</param>
/// <param name="FirstVariable">The first variable that is left to the devices.</param>
/// <param name="FirstRow">The first row.</param>
internal sealed record ModelFrame(VoltageForm Form, int FirstVariable, int FirstRow)
{
    /// <summary>A branch's rating rows at its two ends, or −1.</summary>
    public Func<int, (int From, int To)> RatingRows { get; init; } = _ => (-1, -1);
}

/// <summary>
/// The devices' part of a model, in per unit: their variables, costs and rows, and their terms in the buses' balances,
/// where an injection counts as negative. The devices build it, and the model evaluates it.
/// </summary>
internal sealed class Injections
{
    /// <summary>Sets the keys of each kind's shared groups apart from another's, and from bus numbers; and a region's inner ones from another's.</summary>
    private const long KeysPerKind = 1L << 32, KeysPerRegion = 16 * KeysPerKind;

    /// <summary>Against a scaled objective, far above rounding and far below the curvature at any limit that binds.</summary>
    private const double Damping = 1e-4;

    private readonly int[] _firstVariables = new int[Device.All.Length], _firstRows = new int[Device.All.Length];
    private readonly List<Interval> _variables = [], _rows = [];
    private readonly List<(int Row, double Amount)> _fixedDemand = [];
    private readonly List<CurvedTerm> _curved = [];

    /// <summary>A piecewise-linear cost is a variable that lies above each segment, one row for each.</summary>
    private readonly List<(int Variable, int Output, int FirstRow, double Unit, double[] Slopes)> _epigraphs = [];

    public Injections(Grid grid, ModelTerms terms, ModelFrame frame)
    {
        (Grid, Asked, Frame) = (grid, terms, frame);
        for (int kind = 0; kind < Device.All.Length; kind++)
        {
            _firstVariables[kind] = NextVariable;
            Device.All[kind].AddVariables(this);
        }

        for (int kind = 0; kind < Device.All.Length; kind++)
        {
            _firstRows[kind] = NextRow;
            Device.All[kind].AddRows(this);
        }

        Costs.Constant = terms.CountsLosses ? -grid.Buses.Sum(bus => bus.Data.LoadMw) : 0;
        HessianPattern = [.. Costs.CurvedVariables.Select(Diagonal), .. _curved.SelectMany(term => term.HessianPattern), .. Damped.Select(Diagonal)];
        Transfers = Device.TransfersOf(grid);

        static MatrixEntry Diagonal(int variable) => new(variable, variable);
    }

    public Grid Grid { get; }

    public ModelTerms Asked { get; }

    public ModelFrame Frame { get; }

    public int VariableCount => _variables.Count;

    public int RowCount => _rows.Count;

    /// <summary>The index that the next row will get.</summary>
    public int NextRow => Frame.FirstRow + _rows.Count;

    /// <summary>The Jacobian's entries, in the balance rows and in the devices' own.</summary>
    public List<LinearTerm> Terms { get; } = [];

    public MatrixEntry[] HessianPattern { get; }

    public Polynomials Costs { get; } = new();

    /// <inheritdoc cref="Device.TransfersOf"/>
    public Transfer[] Transfers { get; }

    /// <summary>The devices' pivot groups when the grid is solved on its own. What they leave out is folded away, or grouped by the solver.</summary>
    public List<PivotGroup> Groups { get; } = [];

    /// <summary>Their groups when it is one part of a split problem.</summary>
    public List<PivotGroup> SplitGroups { get; } = [];

    /// <summary>The equalities of tie-lines that a neighbour owns, with their values. They are open here, and a region that solves alone closes them.</summary>
    public List<(int Row, double Value)> CopiedRows { get; } = [];

    /// <summary>The rows whose multipliers results count with those of their variables' own limits.</summary>
    public List<LinearTerm> FoldedTerms { get; } = [];

    /// <summary>Variables that the optimum may leave open. A little curvature in the Hessian alone holds them still, and moves no solution.</summary>
    public List<int> Damped { get; } = [];

    private int NextVariable => Frame.FirstVariable + _variables.Count;

    public int FirstVariable(Device device) => _firstVariables[Array.IndexOf(Device.All, device)];

    public int FirstRow(Device device) => _firstRows[Array.IndexOf(Device.All, device)];

    public int VariableOf(in Transfer transfer) => FirstVariable(transfer.Device) + transfer.Offset;

    /// <summary>A unit's active output. Its reactive output follows.</summary>
    public int UnitPower(int unit) => Frame.FirstVariable + (Units.Width * unit);

    /// <summary>A variable's limits.</summary>
    public Interval RangeOf(int variable) => _variables[variable - Frame.FirstVariable];

    /// <summary>Adds a variable whose limits are in MW, MVAr or MWh.</summary>
    public int AddVariable(Interval range)
    {
        _variables.Add(new(range.Least / Grid.BaseMva, range.Most / Grid.BaseMva));
        return NextVariable - 1;
    }

    /// <summary>Adds a row whose limits are in per unit, with its linear terms.</summary>
    public int AddRow(Interval range, params ReadOnlySpan<(int Variable, double Factor)> terms)
    {
        foreach (var (variable, factor) in terms)
        {
            Terms.Add(new(NextRow, variable, factor));
        }

        _rows.Add(range);
        return NextRow - 1;
    }

    /// <summary>Adds an equality of a link, which belongs to the region of its from bus.</summary>
    public int AddTieRow(int from, double value)
    {
        if (!Grid.Owns(from))
        {
            CopiedRows.Add((NextRow, value));
        }

        return AddRow(Grid.Owns(from) ? Interval.Exactly(value) : Interval.All);
    }

    /// <summary>Adds a pivot group that no other region knows of.</summary>
    public void AddGroup(PivotGroup group)
    {
        Groups.Add(group);
        SplitGroups.Add(group);
    }

    /// <summary>Makes a share of a variable an injection into a balance row, unless its bus is another region's.</summary>
    public void Inject(int row, double share, int variable)
    {
        if (Grid.Owns(BusOfRow(row)))
        {
            Terms.Add(new(row, variable, -share));
        }
    }

    /// <summary>Adds a constant draw to a balance row, likewise.</summary>
    public void Draw(int row, double mw)
    {
        if (Grid.Owns(BusOfRow(row)))
        {
            _fixedDemand.Add((row, mw / Grid.BaseMva));
        }
    }

    /// <summary>Adds multiples of a nonlinear function to rows.</summary>
    /// <param name="function">The function.</param>
    /// <param name="bus">The bus whose voltage magnitude it reads, or −1.</param>
    /// <param name="power">The variable that it reads as P, which Q follows; or −1.</param>
    /// <param name="rows">The rows, and their multiples.</param>
    public void AddCurved(Func<TermPoint, Jet> function, int bus, int power, params (int Row, double Factor)[] rows)
    {
        int first = bus >= 0 && Frame.Form == VoltageForm.Rectangular ? Angle(bus) : -1, second = bus < 0 || Frame.Form == VoltageForm.Square ? bus : Magnitude(bus);
        _curved.Add(new(function, [first, second, power, power < 0 ? -1 : power + 1], rows, Terms.Count));
        Terms.AddRange(_curved[^1].Places);
    }

    /// <summary>A link's group as one that is left to the boundary system. The regions at a tie-line's ends give it the same key.</summary>
    public PivotGroup Shared(PivotGroup group, Device device, int row, int from, int to) => group with
    {
        SharedKey = (Grid.IsTie(from, to) ? 0 : KeysPerRegion * (Grid.Buses[from].Region + 1)) + (KeysPerKind * Array.IndexOf(Device.All, device)) + row,
        IsCopy = !Grid.Owns(from),
    };

    public void AddCost(int variable, CostCurve? curve)
    {
        if (curve is { Points.Count: > 0 })
        {
            var segments = curve.Segments().DefaultIfEmpty((Slope: 0, Intercept: curve.Points[0].Cost)).Distinct().ToArray();
            if (segments.Length > 1)
            {
                AddEpigraph(variable, segments);
                return;
            }

            curve = CostCurve.Polynomial(segments[0].Slope, segments[0].Intercept);
        }

        if (curve is not null)
        {
            double[] coefficients = [.. curve.Coefficients.SkipWhile(coefficient => coefficient == 0)];
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] *= Math.Pow(Grid.BaseMva, coefficients.Length - 1 - k);
            }

            Costs.Add(variable, coefficients);
        }
    }

    /// <summary>Sets the limits of the devices' variables and rows, and makes each balance row equal to minus its fixed demand.</summary>
    public void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> rowLower, Span<double> rowUpper)
    {
        for (int k = 0; k < _variables.Count; k++)
        {
            (variableLower[Frame.FirstVariable + k], variableUpper[Frame.FirstVariable + k]) = _variables[k];
        }

        for (int k = 0; k < _rows.Count; k++)
        {
            (rowLower[Frame.FirstRow + k], rowUpper[Frame.FirstRow + k]) = _rows[k];
        }

        for (int bus = 0; bus < Grid.OwnBusCount; bus++)
        {
            rowLower[ActiveRow(bus)] = rowUpper[ActiveRow(bus)] = -Grid.Buses[bus].Data.LoadMw / Grid.BaseMva;
            rowLower[ReactiveRow(bus)] = rowUpper[ReactiveRow(bus)] = -Grid.Buses[bus].Data.LoadMvar / Grid.BaseMva;
        }

        foreach (var (row, amount) in _fixedDemand)
        {
            rowLower[row] = rowUpper[row] -= amount;
        }
    }

    /// <summary>Adds every term to its row.</summary>
    public void AddTerms(ReadOnlySpan<double> x, Span<double> rows)
    {
        foreach (var (row, variable, factor) in Terms)
        {
            rows[row] += factor * x[variable];
        }

        foreach (var term in _curved)
        {
            term.Add(Frame.Form, x, rows);
        }
    }

    public double Cost(ReadOnlySpan<double> x) => Costs.At(x);

    /// <summary>Writes the cost's gradient, and each of <see cref="Terms"/> at its entry of the Jacobian.</summary>
    public void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, ReadOnlySpan<int> entryOfTerm, Span<double> jacobian)
    {
        for (int k = 0; k < entryOfTerm.Length; k++)
        {
            jacobian[entryOfTerm[k]] = Terms[k].Factor;
        }

        foreach (var term in _curved)
        {
            term.Differentiate(Frame.Form, x, entryOfTerm, jacobian);
        }

        Costs.Gradient(x, gradient);
    }

    /// <summary>Writes the entries of <see cref="HessianPattern"/>.</summary>
    public void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        int next = Costs.Curvature(x, objectiveFactor, hessian);
        foreach (var term in _curved)
        {
            next += term.Hessian(Frame.Form, x, multipliers, hessian[next..]);
        }

        hessian.Slice(next, Damped.Count).Fill(Damping);
    }

    /// <summary>Writes every device's cold start into zeroed variables, and returns each bus's net injection.</summary>
    public double[] Start(Func<int, double> shareOfIsland, PrimalDualPoint point)
    {
        double[] injections = Array.ConvertAll(Supply.Demand(Grid), demand => -demand / Grid.BaseMva);
        foreach (var device in Device.All)
        {
            device.Start(this, shareOfIsland, point.Variables, injections);
        }

        SettleCosts(point.Variables, point.ConstraintMultipliers);
        return injections;
    }

    /// <summary>Puts each piecewise-linear cost's variable on its curve, and the whole multiplier on the highest segment.</summary>
    public void SettleCosts(Span<double> x, Span<double> multipliers)
    {
        foreach (var (variable, output, firstRow, unit, slopes) in _epigraphs)
        {
            int highest = 0;
            x[variable] = double.NegativeInfinity;
            for (int k = 0; k < slopes.Length; k++)
            {
                double height = _rows[firstRow - Frame.FirstRow + k].Least + (slopes[k] * x[output]);
                (highest, x[variable]) = height > x[variable] ? (k, height) : (highest, x[variable]);
                multipliers[firstRow + k] = 0;
            }

            multipliers[firstRow + highest] = -unit;
        }
    }

    /// <summary>The cost is counted in units of its steepest slope, which makes its variable the size of a power.</summary>
    private void AddEpigraph(int output, (double Slope, double Intercept)[] segments)
    {
        double steepest = segments.Max(segment => Math.Abs(segment.Slope));
        double unit = (steepest > 0 ? steepest : 1) * Grid.BaseMva;
        int cost = AddVariable(Interval.All);
        double[] slopes = [.. segments.Select(segment => segment.Slope * Grid.BaseMva / unit)];
        Costs.Add(cost, [unit, 0]);
        _epigraphs.Add((cost, output, NextRow, unit, slopes));
        for (int k = 0; k < segments.Length; k++)
        {
            AddRow(new(segments[k].Intercept / unit, double.PositiveInfinity), (cost, 1), (output, -slopes[k]));
        }
    }
}
