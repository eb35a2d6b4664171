using System.Numerics.Tensors;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>One region's side of Algorithm 1: solve, exchange with the neighbours, and update x̄, z and y.</summary>
internal sealed class AdmmAgent
{
    private readonly RegionSettings _settings;
    private readonly Border[] _borders;
    private readonly Coupling _coupling;
    private readonly RegionalProblem _problem;
    private readonly Descent _descent;
    private readonly OwnerValues _owners;
    private readonly RowBalance? _balance;
    private readonly double[] _box;
    private readonly double[] _terms, _weights, _disagreement, _residual, _lastGlobal;

    /// <summary>The slopes in g that the last solve balanced.</summary>
    private readonly double[] _forces;
    private double _price;
    private RoundReport _report;

    public AdmmAgent(AcModel model, Border[] borders, RegionSettings settings, Func<NonlinearProblem, IRegionalSolver> createSolver)
    {
        (Model, _borders, _settings) = (model, borders, settings);
        _coupling = Coupling.Create(settings.Preset, model, borders);
        int rows = _coupling.Count;
        Consensus = new(rows);
        _problem = new(model, _coupling, Consensus);
        _descent = new(_problem, model, createSolver(_problem));
        _owners = new(model, borders);
        _balance = settings.BalanceRows ? new(rows) : null;
        _box = [.. _coupling.Box.Select(width => settings.Box ? width : double.MaxValue)];
        (_terms, _weights, _disagreement) = (new double[rows], new double[rows], new double[rows]);
        (_residual, _lastGlobal, _forces) = (new double[rows], new double[rows], new double[rows]);
    }

    public AcModel Model { get; }

    public Consensus Consensus { get; }

    public PrimalDualPoint Point => _descent.Point;

    private IEnumerable<double[]> State => [Point.Variables, Point.VariableMultipliers, Point.ConstraintMultipliers, _owners.State, _forces, .. Consensus.State, .. _balance?.State ?? []];

    /// <summary>Starts from the variables in <see cref="Point"/>, which all regions must agree on.</summary>
    /// <param name="price">The level of prices, per unit of power.</param>
    /// <param name="penalty">The first β.</param>
    /// <param name="priceAt">The prices from which λ starts, by bus.</param>
    public void Initialize(double price, double penalty, Func<int, (double, double)> priceAt)
    {
        _price = price;
        Point.Variables.CopyTo(_owners.State, 0);
        _coupling.Evaluate(Point.Variables, Consensus.Global);
        _coupling.Price(priceAt, Consensus.Lambda);
        Array.Fill(Consensus.Beta, penalty);
        Array.Fill(Consensus.Watched, double.MaxValue);
    }

    public void Solve(in RoundPlan plan, Deadline deadline)
    {
        Prepare(plan);
        Consensus.Aim();
        var outcome = _descent.Solve(ObjectiveScale(), plan.Barrier, deadline);
        _report = new()
        {
            Cost = Model.Injections.Cost(Point.Variables),
            Retries = outcome is DescentOutcome.Retried or DescentOutcome.Kept ? 1 : 0,
            Kept = outcome == DescentOutcome.Kept ? 1 : 0,
            Infeasible = outcome == DescentOutcome.Infeasible ? 1 : 0,
            NewtonSteps = _descent.Steps,
        };

        _coupling.Evaluate(Point.Variables, Consensus.Local);
        Consensus.Forces(Consensus.Local, _forces);
        Consensus.Global.CopyTo(_lastGlobal, 0);
        Consensus.Terms(_terms);
        Consensus.Rho.CopyTo(_weights, 0);
        _owners.Post(Point.Variables);
        Mail.Post(_borders, _coupling.Offered, _terms);
        Mail.Post(_borders, _coupling.Offered, _weights);
    }

    /// <summary>Averages x̄ over the holders of each row. With bus coupling only the owner's is right, and it is mailed.</summary>
    public void Average()
    {
        _owners.Collect();
        Mail.Collect(_borders, _coupling.Collected, _terms, add: true);
        Mail.Collect(_borders, _coupling.Collected, _weights, add: true);
        Consensus.Average(_terms, _weights, _box);
        if (_settings.Preset == AdmmPreset.Paper)
        {
            Mail.Post(_borders, _coupling.Collected, Consensus.Global);
        }
    }

    public void Update(Message reply)
    {
        if (_settings.Preset == AdmmPreset.Paper)
        {
            Mail.Collect(_borders, _coupling.Offered, Consensus.Global, add: false);
        }
        else
        {
            Average();
        }

        Consensus.Disagreement(_disagreement);
        _report.SlackMoveSquares = _settings.HasSlack ? Consensus.UpdateSlack(_disagreement, _residual) : 0;
        Consensus.UpdateY(_disagreement, _residual);
        Measure();
        reply.WriteFields(_report);
        ApplyHeuristic();
    }

    public void ShareMultipliers() => Mail.Post(_borders, _coupling.Offered, Consensus.Y);

    /// <summary>Replies with the region's parts of ‖d₁‖² and ‖d₂‖² (Definition 1).</summary>
    public void ReportStationarity(Message reply)
    {
        // The solve balanced the forces, so y is out of balance by its difference from them, and by the solver's error.
        double[] gradient = new double[Model.VariableCount];
        TensorPrimitives.Subtract(Consensus.Y, _forces, _terms);
        _coupling.AddGradient(Point.Variables, _terms, gradient);
        double regional = Math.Sqrt(Consensus.SumOfSquares(gradient)) + _descent.Errors.DualError;

        // x̄ is stationary where the holders' y add up to zero, or push it out of its box. Two regions average a tie-line's rows.
        Consensus.Y.CopyTo(_terms, 0);
        Mail.Collect(_borders, _coupling.Collected, _terms, add: true);
        var offered = _coupling.Offered.SelectMany(rows => rows).ToHashSet();
        double global = _coupling.Collected.SelectMany(rows => rows).Distinct()
            .Where(row => Math.Abs(Consensus.Global[row]) < _box[row] || _terms[row] * Consensus.Global[row] < 0)
            .Sum(row => _terms[row] * _terms[row] / (offered.Contains(row) ? 2 : 1));
        reply.Write(regional * regional, global);
    }

    /// <summary>Writes the last solution with every copy at its owner's value, and so without a multiplier of its own.</summary>
    public void WriteAgreed(PrimalDualPoint point)
    {
        Point.CopyTo(point);
        _owners.Impose(point.Variables);
    }

    public void Save(Message state)
    {
        state.Write(_price, _descent.IsFeasible ? 1 : 0, _descent.Errors.Violation, _descent.Errors.DualError);
        foreach (double[] part in State)
        {
            state.Write(part);
        }
    }

    public void Load(Message state)
    {
        (_price, _descent.IsFeasible, _descent.Errors) = (state.Read(), state.ReadFlag(), (state.Read(), state.Read()));
        foreach (double[] part in State)
        {
            state.Read(part.Length).CopyTo(part);
        }
    }

    /// <summary>The outer update and the start of an inner loop, or TL-1's change of ρ.</summary>
    private void Prepare(in RoundPlan plan)
    {
        if (!plan.Restart)
        {
            Consensus.Raise(Consensus.Rho, plan.Growth, _settings.MaxPenalty);
            return;
        }

        Consensus.UpdateLambda(plan.LambdaStep, _settings.MaxMultiplier);
        _balance?.Apply(Consensus.Beta);
        Consensus.Raise(Consensus.Beta, plan.Growth, _settings.MaxPenalty);
        Consensus.Restart(_settings.CarrySlack, _settings.RhoOverBeta, _settings.MaxPenalty);

        // A row stalls against its last inner iteration. TL-3's z lives on across inner loops; TL-2's residual does not.
        if (_settings.Heuristic != AdmmHeuristic.Tl3)
        {
            Array.Fill(Consensus.Watched, double.MaxValue);
        }
    }

    private void ApplyHeuristic()
    {
        if (_settings.Heuristic == AdmmHeuristic.Tl2)
        {
            Consensus.RaiseStalled(Consensus.Rho, _residual, _settings.StallRatio, _settings.InnerGrowth, _settings.MaxPenalty);
        }
        else if (_settings.Heuristic == AdmmHeuristic.Tl3)
        {
            Consensus.RaiseStalled(Consensus.Beta, Consensus.Z, _settings.StallRatio, _settings.InnerGrowth, _settings.MaxPenalty);
            Consensus.Beta.CopyTo(Consensus.Rho, 0);
            Consensus.Raise(Consensus.Rho, _settings.RhoOverBeta, _settings.MaxPenalty);
        }
    }

    /// <summary>Brings the steepest slope down to the solver's usual size, and the largest coefficient within its limit.</summary>
    private double ObjectiveScale()
    {
        double steepest = Math.Max(_price, Lanes.MaxAbs(_problem.Forces(Point.Variables)));
        double largest = Math.Max(Lanes.MaxAbs(Consensus.Rho), steepest);
        return Math.Min(ScaledProblem.LargestDerivative / steepest, _settings.LargestCoefficient / largest);
    }

    private void Measure()
    {
        (_report.DisagreementSquares, _report.LargestDisagreement) = (Consensus.SumOfSquares(_disagreement), Lanes.MaxAbs(_disagreement));
        (_report.ResidualSquares, _report.SlackSquares) = (Consensus.SumOfSquares(_residual), Consensus.SumOfSquares(Consensus.Z));
        TensorPrimitives.Subtract(Consensus.Global, _lastGlobal, _lastGlobal);
        _balance?.Observe(_disagreement, _lastGlobal);
        TensorPrimitives.Multiply(_lastGlobal, Consensus.Rho, _lastGlobal);
        (_report.PriceGapSquares, _report.PriceSquares) = (Consensus.SumOfSquares(_lastGlobal), Consensus.SumOfSquares(Consensus.Y));
        _report.Imbalance = Consensus.Dot(Consensus.Y, _disagreement);
        _report.Lagrangian = _report.Cost + Consensus.Lagrangian(_residual);
        _report.MismatchPu = _owners.WorstMismatch(Point.Variables) + _descent.Errors.Violation;
        _report.LargestPenalty = Lanes.MaxAbs(_settings.HasSlack ? Consensus.Beta : Consensus.Rho);
    }
}
