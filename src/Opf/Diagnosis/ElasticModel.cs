using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// The polar AC model with a slack on every limit and balance, minimising the slacks' sum weighted by
/// <see cref="Penalties"/>. Such a sum leaves most slacks at zero, so the rest name few limits. The AC model's variables
/// and rows come first; then the slacks, and a row for each bus's voltage limits.
/// </summary>
internal sealed class ElasticModel : NonlinearProblem
{
    /// <summary>A slight cost on losses picks one point among the many that pass the limits equally.</summary>
    private const double LossWeight = 1e-2;

    /// <summary>Voltages stay within this factor of their limits, clear of the collapsed solutions near zero.</summary>
    private const double VoltageReach = 1.5;

    private readonly AcModel _ac;

    /// <summary>The buses whose units hold a fixed voltage. It stays fixed, or a feeder's source would take the blame for all its sagging buses.</summary>
    private readonly HashSet<int> _setPoints;
    private readonly List<LinearTerm> _terms = [];

    /// <summary>Each slack's penalty, and the injection that it raises or lowers, or −1.</summary>
    private readonly List<(double Penalty, int Injection, int Sign)> _slacks = [];

    /// <param name="grid">A whole grid, or one region of a split solve, which softens only what it owns.</param>
    /// <param name="keepEnergy">Whether stores must end as they began.</param>
    /// <param name="typicalMva">The load that power counts in, which all regions must share; null for the grid's own.</param>
    public ElasticModel(Grid grid, bool keepEnergy, double? typicalMva = null)
    {
        _ac = new(Rebased(grid, typicalMva ?? Penalties.TypicalLoadMva(grid)), Coordinates.Polar, new(OpfObjective.Losses) { KeepEnergy = keepEnergy });

        // A neighbour cannot know whether the end of a tie-line has a unit.
        var tieEnds = Equipment.LinksOf(grid).Where(link => grid.IsTie(link.From, link.To)).SelectMany(link => (int[])[link.From, link.To]);
        _setPoints = [.. grid.Units.Select(unit => unit.Bus).Concat(tieEnds).Where(bus => grid.Buses[bus].Data.MinVoltagePu == grid.Buses[bus].Data.MaxVoltagePu)];
        for (int bus = 0; bus < grid.OwnBusCount; bus++)
        {
            var data = grid.Buses[bus].Data;
            Soften(ActiveRow(bus), Penalties.Imbalance, true, true);
            Soften(ReactiveRow(bus), Penalties.Imbalance, true, true);
            _terms.Add(new(VoltageRow(bus), Magnitude(bus), 1));
            if (!_setPoints.Contains(bus))
            {
                Soften(VoltageRow(bus), Penalties.Voltage, data.MinVoltagePu > 0, double.IsFinite(data.MaxVoltagePu));
            }
        }

        for (int k = 0; k < grid.Branches.Length; k++)
        {
            var (places, data) = (_ac.Layout.Branches[k], grid.Branches[k].Data);
            if (places.AngleRow >= 0)
            {
                Soften(places.AngleRow, Penalties.AngleRadians, double.IsFinite(data.MinAngleDeg), double.IsFinite(data.MaxAngleDeg));
            }

            if (Array.FindAll<(int Row, double)>([(places.FromRatingRow, 1), (places.ToRatingRow, 1)], end => end.Row >= 0) is [_, ..] ends)
            {
                // Each region of a tie-line pays for its own end.
                AddSlack(Penalties.Rating * ends.Length / 2, -1, -1, ends);
            }
        }

        var balances = _ac.Injections.Terms.Where(term => term.Row < CountFor(grid.OwnBusCount)).ToLookup(term => term.Variable, term => (term.Row, term.Factor));
        HashSet<int> shared = [.. _ac.Injections.Groups.Where(group => group.SharedKey is not null).Select(group => group[0])];
        foreach (var (variable, measure) in Device.All.SelectMany(device => device.Stretchable(_ac.Injections)).Where(injection => !shared.Contains(injection.Variable)))
        {
            Extend(variable, Penalties.Of(measure), [.. balances[variable]]);
        }
    }

    public override int VariableCount => _ac.VariableCount + _slacks.Count;

    public override int ConstraintCount => VoltageRow(_ac.Grid.OwnBusCount);

    public override IReadOnlyList<MatrixEntry> JacobianPattern => [.. _ac.JacobianPattern, .. _terms.Select(term => new MatrixEntry(term.Row, term.Variable))];

    public override IReadOnlyList<MatrixEntry> HessianPattern => _ac.HessianPattern;

    /// <summary>The AC model's groups. Where a voltage's limits are equal, its row is an equality that pivots on its slacks.</summary>
    public override IReadOnlyList<PivotGroup> PivotGroups => _ac.PivotGroups;

    /// <summary>The losses objective is in MW.</summary>
    private double LossFactor => LossWeight / _ac.Grid.BaseMva;

    /// <summary>Starts at a result, or without one where the AC model would.</summary>
    public void SetStart(EarlierResult? start, PrimalDualPoint point)
    {
        if (start is null)
        {
            StartProblem.Solve(_ac, point);
        }
        else
        {
            ModelPoint.Write(_ac, start, point);
        }
    }

    /// <summary>The point in users' units, with outputs beyond their limits where slacks extend them.</summary>
    public GridResult Read(PrimalDualPoint point)
    {
        for (int bus = 0; bus < _ac.Grid.OwnBusCount; bus++)
        {
            point.VariableMultipliers[Magnitude(bus)] += point.ConstraintMultipliers[VoltageRow(bus)];
        }

        double[] x = point.Variables;
        for (int k = 0; k < _slacks.Count; k++)
        {
            if (_slacks[k].Injection >= 0)
            {
                x[_slacks[k].Injection] += _slacks[k].Sign * x[_ac.VariableCount + k];
            }
        }

        var result = ModelPoint.Read(_ac, point);
        double mva = _ac.Grid.BaseMva;
        return result with { Generators = [.. result.Generators.Select((unit, k) => unit with { Mw = x[_ac.Injections.UnitPower(k)] * mva, Mvar = x[_ac.Injections.UnitPower(k) + 1] * mva })] };
    }

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        _ac.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        variableLower[_ac.VariableCount..].Clear();
        for (int bus = 0; bus < _ac.Grid.Buses.Length; bus++)
        {
            int magnitude = Magnitude(bus);
            if (!_setPoints.Contains(bus))
            {
                if (_ac.Grid.Owns(bus))
                {
                    (constraintLower[VoltageRow(bus)], constraintUpper[VoltageRow(bus)]) = (variableLower[magnitude], variableUpper[magnitude]);
                }

                variableLower[magnitude] /= VoltageReach;
                variableUpper[magnitude] *= VoltageReach;
            }
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        double total = LossFactor * _ac.Evaluate(x, constraints[.._ac.ConstraintCount]);
        constraints[_ac.ConstraintCount..].Clear();
        foreach (var (row, variable, factor) in _terms)
        {
            constraints[row] += factor * x[variable];
        }

        for (int k = 0; k < _slacks.Count; k++)
        {
            total += _slacks[k].Penalty * x[_ac.VariableCount + k];
        }

        return total;
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        _ac.Differentiate(x, gradient, jacobian[..^_terms.Count]);
        for (int variable = 0; variable < gradient.Length; variable++)
        {
            gradient[variable] = variable < _ac.VariableCount ? LossFactor * gradient[variable] : _slacks[variable - _ac.VariableCount].Penalty;
        }

        for (int k = 0; k < _terms.Count; k++)
        {
            jacobian[jacobian.Length - _terms.Count + k] = _terms[k].Factor;
        }
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian) =>
        _ac.Hessian(x, objectiveFactor * LossFactor, multipliers, hessian);

    private static Grid Rebased(Grid grid, double baseMva)
    {
        double ratio = baseMva / grid.BaseMva;
        return grid with
        {
            BaseMva = baseMva,
            Branches = Array.ConvertAll(grid.Branches, branch => branch with { Data = Rebase(branch.Data) }),
            Stores = Array.ConvertAll(grid.Stores, store => store with { Data = store.Data with { ResistancePu = store.Data.ResistancePu * ratio, ReactancePu = store.Data.ReactancePu * ratio } }),
        };

        Branch Rebase(Branch branch) => branch with
        {
            ResistancePu = branch.ResistancePu * ratio,
            ReactancePu = branch.ReactancePu * ratio,
            ChargingPu = branch.ChargingPu / ratio,
            ConductancePu = branch.ConductancePu / ratio,
        };
    }

    private int VoltageRow(int bus) => _ac.ConstraintCount + bus;

    /// <summary>Lets a row fall below its lower limit, or rise above its upper one.</summary>
    private void Soften(int row, double penalty, bool below, bool above)
    {
        if (below)
        {
            AddSlack(penalty, -1, 1, [(row, 1)]);
        }

        if (above)
        {
            AddSlack(penalty, -1, -1, [(row, 1)]);
        }
    }

    /// <summary>Lets an injection pass its limits, by slacks that enter the same balances. One held at zero does not exist, and stays so.</summary>
    private void Extend(int injection, double penalty, ReadOnlySpan<(int Row, double Factor)> balances)
    {
        var (lower, upper) = _ac.Injections.RangeOf(injection);
        foreach (int sign in (ReadOnlySpan<int>)[-1, 1])
        {
            if (double.IsFinite(sign < 0 ? lower : upper) && (lower, upper) != (0, 0))
            {
                AddSlack(penalty, injection, sign, balances);
            }
        }
    }

    private void AddSlack(double penalty, int injection, int sign, ReadOnlySpan<(int Row, double Factor)> rows)
    {
        foreach (var (row, factor) in rows)
        {
            _terms.Add(new(row, VariableCount, sign * factor));
        }

        _slacks.Add((penalty, injection, sign));
    }
}
