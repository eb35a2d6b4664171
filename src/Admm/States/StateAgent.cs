using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>A state's side of the rounds. Its coupling rows are its ties, and the coordinator projects them all at once.</summary>
internal sealed class StateAgent
{
    private readonly StateProblem _problem;
    private readonly AdmmAgent _admm;

    /// <summary>The tie of each coupling row. A lost unit has no row.</summary>
    private readonly int[] _ties;

    public StateAgent(StateProblem problem, PartSettings settings, StatePoint start, double price, double penalty)
    {
        (_problem, _ties) = (problem, [.. Enumerable.Range(0, problem.TieVariables.Length).Where(tie => problem.TieVariables[tie] >= 0)]);
        var coupling = new Coupling();
        coupling.Variables.AddRange(_ties.Select(tie => problem.TieVariables[tie]));
        var subproblem = new StateSubproblem(problem, coupling);
        _admm = new(subproblem, new SubproblemSolver(subproblem, settings.LinearSolver), settings);
        start.CopyTo(_admm.Point);
        _admm.Initialize(problem.Weight * price, problem.Weight * penalty);
    }

    public int Rows => _ties.Length;

    /// <summary>For each tie, the multiplier of its link, as the coordinator last worked it out.</summary>
    public double[] Links { get; set; } = [];

    public double[] Y => ByTie(_admm.Consensus.Y);

    public StatePoint Point => StatePoint.Of(_problem, _admm.Point, Links);

    /// <summary>Replies with the terms and the weights of x̄, for every tie.</summary>
    public void Solve(in RoundPlan plan, Deadline deadline, Message reply)
    {
        _admm.Solve(plan, deadline);
        reply.Write(ByTie(_admm.Terms));
        reply.Write(ByTie(_admm.Weights));
    }

    /// <summary>Takes x̄ for every tie.</summary>
    public void Update(Message request, Message reply)
    {
        var projected = request.Read(_problem.TieVariables.Length);
        double[] local = _admm.Consensus.Local, global = _admm.Consensus.Global;
        double worst = 0, total = 0;
        for (int row = 0; row < _ties.Length; row++)
        {
            global[row] = projected[_ties[row]];
            double gap = Math.Abs(local[row] - global[row]);
            (worst, total) = (Math.Max(worst, gap), total + gap);
        }

        // The contingencies are found again around the base state, and whatever their windows then lack is priced.
        _admm.Update(worst, reply, _problem.Set is ContingencySet ? total * _problem.Set.ImbalancePrice : null);
    }

    /// <summary>Replies with the state's parts of ‖d₁‖² and ‖d₂‖² (Definition 1).</summary>
    public void ReportStationarity(Message reply) => reply.Write(Math.Pow(_admm.DualResidual(), 2), _admm.SlackForceSquares);

    private double[] ByTie(double[] rows)
    {
        double[] values = new double[_problem.TieVariables.Length];
        for (int row = 0; row < _ties.Length; row++)
        {
            values[_ties[row]] = rows[row];
        }

        return values;
    }

    private sealed class StateSubproblem(StateProblem state, Coupling coupling) : Subproblem(state, state.Model.Layout.HessianCount, coupling, new(coupling.Count))
    {
        public override IReadOnlyList<PivotGroup> PivotGroups => state.PivotGroups;

        public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper) =>
            state.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);

        public override double Cost(ReadOnlySpan<double> x) => state.Cost(x);

        public override void WriteSecondStart(PrimalDualPoint point) => StartProblem.Solve(state.Model, point);
    }
}
