namespace TwoLevelAdmm.Bench;

/// <summary>All states of a study as one problem, for a solver that takes it whole: each state's model, and a row for each link.</summary>
internal sealed class JoinedStates : NonlinearProblem
{
    private readonly (StateProblem Problem, Range Variables, Range Rows, Range Jacobian, Range Hessian)[] _states;
    private readonly List<(int Variable, int Source, double Reach)> _links = [];
    private readonly List<MatrixEntry> _jacobian = [], _hessian = [];
    private readonly int _firstLink;

    public JoinedStates(StateSet set)
    {
        _states = new (StateProblem, Range, Range, Range, Range)[set.Count];
        for (int state = 0; state < set.Count; state++)
        {
            var problem = new StateProblem(set, state, set.ModelOf(state));
            var (n, m, jacobian, hessian) = (VariableCount, _firstLink, _jacobian.Count, _hessian.Count);
            _jacobian.AddRange(problem.JacobianPattern.Select(entry => new MatrixEntry(m + entry.Row, n + entry.Column)));
            _hessian.AddRange(problem.HessianPattern.Select(entry => new MatrixEntry(n + entry.Row, n + entry.Column)));
            (VariableCount, _firstLink) = (n + problem.VariableCount, m + problem.ConstraintCount);
            _states[state] = (problem, n..VariableCount, m.._firstLink, jacobian.._jacobian.Count, hessian.._hessian.Count);
            foreach (var (tie, variable) in set.Ties.Zip(problem.TieVariables).Where(tie => set.ParentOf(state) >= 0 && tie.First.Source >= 0 && tie.Second >= 0))
            {
                var parent = _states[set.ParentOf(state)];
                _links.Add((n + variable, parent.Variables.Start.Value + parent.Problem.TieVariables[tie.Source], set.Reach(state, tie)));
            }
        }

        _jacobian.AddRange(_links.SelectMany((link, k) => new MatrixEntry[] { new(_firstLink + k, link.Variable), new(_firstLink + k, link.Source) }));
    }

    public override int VariableCount { get; }

    public override int ConstraintCount => _firstLink + _links.Count;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => _jacobian;

    public override IReadOnlyList<MatrixEntry> HessianPattern => _hessian;

    /// <summary>Writes each state's DC start.</summary>
    public void WriteStart(double[] x)
    {
        foreach (var (problem, variables, _, _, _) in _states)
        {
            var point = new PrimalDualPoint(problem.VariableCount, problem.ConstraintCount);
            StartProblem.Solve(problem.Model, point);
            point.Variables.CopyTo(x.AsSpan(variables));
        }
    }

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        foreach (var (problem, variables, rows, _, _) in _states)
        {
            problem.GetLimits(variableLower[variables], variableUpper[variables], constraintLower[rows], constraintUpper[rows]);
        }

        for (int k = 0; k < _links.Count; k++)
        {
            (constraintLower[_firstLink + k], constraintUpper[_firstLink + k]) = (-_links[k].Reach, _links[k].Reach);
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints)
    {
        double objective = 0;
        foreach (var (problem, variables, rows, _, _) in _states)
        {
            objective += problem.Evaluate(x[variables], constraints[rows]);
        }

        for (int k = 0; k < _links.Count; k++)
        {
            constraints[_firstLink + k] = x[_links[k].Variable] - x[_links[k].Source];
        }

        return objective;
    }

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        foreach (var (problem, variables, _, entries, _) in _states)
        {
            problem.Differentiate(x[variables], gradient[variables], jacobian[entries]);
        }

        for (int entry = _jacobian.Count - (2 * _links.Count); entry < _jacobian.Count; entry += 2)
        {
            (jacobian[entry], jacobian[entry + 1]) = (1, -1);
        }
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        foreach (var (problem, variables, rows, _, entries) in _states)
        {
            problem.Hessian(x[variables], objectiveFactor, multipliers[rows], hessian[entries]);
        }
    }
}
