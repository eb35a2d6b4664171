using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>
/// A state as one part of the whole problem, for the Newton method. It holds a copy of each of its parent's sources,
/// and a row −reach ≤ tie − copy ≤ reach. The copies and its own sources are what it shares.
/// </summary>
internal sealed class LinkedProblem : StateProblem
{
    /// <summary>The ties that are sources, in the order of their copies.</summary>
    private readonly int[] _sources;
    private readonly (int Tie, int Variable, int Copy, double Reach)[] _links;
    private readonly int _parent;
    private readonly bool _hasChildren;

    public LinkedProblem(StateSet set, int state, AcModel model, bool hasChildren)
        : base(set, state, model)
    {
        var ties = set.Ties;
        _hasChildren = hasChildren;
        (_parent, _sources) = (set.ParentOf(state), [.. Enumerable.Range(0, ties.Length).Where(tie => ties[tie].IsSource)]);
        _links = _parent < 0 ? [] : [.. Enumerable.Range(0, ties.Length)
            .Where(tie => ties[tie].Source >= 0 && TieVariables[tie] >= 0)
            .Select(tie => (tie, TieVariables[tie], CopyOf(Array.BinarySearch(_sources, ties[tie].Source)), set.Reach(state, ties[tie])))];
    }

    public override int VariableCount => Model.VariableCount + (_parent < 0 ? 0 : _sources.Length);

    public override int ConstraintCount => Model.ConstraintCount + _links.Length;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => (MatrixEntry[])
        [.. Model.JacobianPattern, .. _links.SelectMany((link, k) => new MatrixEntry[] { new(Model.ConstraintCount + k, link.Variable), new(Model.ConstraintCount + k, link.Copy) })];

    /// <summary>
    /// With its outputs held, a state could not balance, and its interior would be singular. So its reference buses
    /// stay in the boundary system too, after the outputs.
    /// </summary>
    public override IReadOnlyList<PivotGroup> PivotGroups
    {
        get
        {
            List<PivotGroup> own = [.. Model.PivotGroups], shared = [];
            if (_parent >= 0)
            {
                shared.AddRange(Groups(_parent, _sources.Select((_, k) => CopyOf(k))).Select(group => group with { IsCopy = true }));
            }

            if (_hasChildren)
            {
                shared.AddRange(Groups(State, _sources.Select(tie => TieVariables[tie])));
                for (int bus = Model.Grid.Buses.Length - 1; bus >= 0; bus--)
                {
                    if (Model.Grid.Buses[bus].IsReference)
                    {
                        shared.Add(own[bus] with { SharedKey = Key(State, _sources.Length + bus) });
                        own.RemoveAt(bus);
                    }
                }
            }

            return [.. own, .. shared];
        }
    }

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        base.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        for (int k = 0; k < _sources.Length && _parent >= 0; k++)
        {
            if (Set.FixedValue(_parent, Set.Ties[_sources[k]]) is { } value)
            {
                variableLower[CopyOf(k)] = variableUpper[CopyOf(k)] = value;
            }
        }

        for (int k = 0; k < _links.Length; k++)
        {
            (constraintLower[Model.ConstraintCount + k], constraintUpper[Model.ConstraintCount + k]) = (-_links[k].Reach, _links[k].Reach);
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        var rows = constraints[Model.ConstraintCount..];
        for (int k = 0; k < rows.Length; k++)
        {
            rows[k] = x[_links[k].Variable] - x[_links[k].Copy];
        }

        return base.Evaluate(x, constraints[..Model.ConstraintCount]);
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        base.Differentiate(x, gradient, jacobian);
        for (int entry = jacobian.Length - (2 * _links.Length); entry < jacobian.Length; entry += 2)
        {
            (jacobian[entry], jacobian[entry + 1]) = (1, -1);
        }
    }

    /// <summary>Writes a start. The copies take their owners' values when the solve begins.</summary>
    public void Write(StatePoint start, PrimalDualPoint point)
    {
        start.CopyTo(point);
        for (int k = 0; k < _links.Length; k++)
        {
            (point.Variables[_links[k].Copy], point.ConstraintMultipliers[Model.ConstraintCount + k]) = (start.Variables[_links[k].Variable], start.Links[_links[k].Tie]);
        }
    }

    public StatePoint Take(PrimalDualPoint point)
    {
        double[] links = new double[Set.Ties.Length];
        for (int k = 0; k < _links.Length; k++)
        {
            links[_links[k].Tie] = point.ConstraintMultipliers[Model.ConstraintCount + k];
        }

        return StatePoint.Of(this, point, links);
    }

    private static long Key(int state, int group) => ((long)state << 28) + group;

    private static IEnumerable<PivotGroup> Groups(int owner, IEnumerable<int> variables) =>
        variables.Chunk(Block.Width).Select((members, group) => new PivotGroup(members, []) { SharedKey = Key(owner, group) });

    private int CopyOf(int source) => Model.VariableCount + source;
}
