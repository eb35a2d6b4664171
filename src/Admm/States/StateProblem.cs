using System.Numerics.Tensors;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Admm;

/// <summary>One state's model on its own, with its cost weighted as in the study's objective, and with its ties' variables.</summary>
internal class StateProblem : NonlinearProblem
{
    public StateProblem(StateSet set, int state, AcModel model)
    {
        (Set, State, Model, Weight) = (set, state, model, set.Weight(state));
        var units = model.Grid.Units.Index().ToDictionary(unit => unit.Item.Row, unit => unit.Index);
        var stores = model.Grid.Stores.Index().ToDictionary(store => store.Item.Row, store => store.Index);
        TieVariables = Array.ConvertAll(set.Ties, tie => tie.Kind switch
        {
            TieKind.Output => units.TryGetValue(tie.Row, out int unit) ? model.Injections.UnitPower(unit) : -1,
            TieKind.EndEnergy => Device.Stores.EndEnergy(model.Injections, stores[tie.Row]),
            _ => Device.Stores.StartEnergy(model.Injections, stores[tie.Row]),
        });
    }

    public StateSet Set { get; }

    public int State { get; }

    public AcModel Model { get; }

    public double Weight { get; }

    /// <summary>Each tie's variable, or −1 for a unit that the state has lost.</summary>
    public int[] TieVariables { get; }

    /// <summary>A further cost on each tie per unit, or none.</summary>
    public double[] Tolls { get; init; } = [];

    public override int VariableCount => Model.VariableCount;

    public override int ConstraintCount => Model.ConstraintCount;

    public override IReadOnlyList<MatrixEntry> JacobianPattern => Model.JacobianPattern;

    public override IReadOnlyList<MatrixEntry> HessianPattern => Model.HessianPattern;

    public override IReadOnlyList<PivotGroup> PivotGroups => Model.PivotGroups;

    public override void GetLimits(Span<double> variableLower, Span<double> variableUpper, Span<double> constraintLower, Span<double> constraintUpper)
    {
        Model.GetLimits(variableLower, variableUpper, constraintLower, constraintUpper);
        foreach (var (tie, variable) in Set.Ties.Zip(TieVariables))
        {
            // The period before has the limits of this energy.
            if (tie.Kind == TieKind.StartEnergy && Set.ParentOf(State) >= 0)
            {
                (variableLower[variable], variableUpper[variable]) = (double.NegativeInfinity, double.PositiveInfinity);
            }
        }
    }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> constraints) => (Weight * Model.Evaluate(x, constraints)) + Toll(x);

    /// <summary>The objective alone.</summary>
    public double Cost(ReadOnlySpan<double> x) => (Weight * Model.Injections.Cost(x)) + Toll(x);

    public override void Differentiate(ReadOnlySpan<double> x, Span<double> gradient, Span<double> jacobian)
    {
        Model.Differentiate(x, gradient, jacobian);
        TensorPrimitives.Multiply(gradient, Weight, gradient);
        for (int tie = 0; tie < Tolls.Length; tie++)
        {
            gradient[TieVariables[tie]] += Tolls[tie];
        }
    }

    public override void Hessian(ReadOnlySpan<double> x, double objectiveFactor, ReadOnlySpan<double> multipliers, Span<double> hessian) =>
        Model.Hessian(x, Weight * objectiveFactor, multipliers, hessian);

    /// <summary>The ties' values at x; zero for a lost unit.</summary>
    public double[] TieValues(double[] x) => Array.ConvertAll(TieVariables, variable => variable < 0 ? 0 : x[variable]);

    /// <summary>A point of this problem in users' units, and per hour.</summary>
    public GridResult Read(StatePoint point)
    {
        var hourly = new PrimalDualPoint(Model.VariableCount, Model.ConstraintCount);
        point.CopyTo(hourly);
        Scale(hourly, 1 / Weight);
        var result = ModelPoint.Read(Model, hourly);
        var perMw = Set.Ties.Zip(point.Links).Where(link => link.First.Kind == TieKind.Output).ToDictionary(link => link.First.Row, link => link.Second / Weight / Set.Grid.BaseMva);
        return result with
        {
            Generators = [.. result.Generators.Select(unit => perMw.GetValueOrDefault(unit.Row) is var link and not 0
                ? unit with { RampDownMultiplier = Math.Max(-link, 0), RampUpMultiplier = Math.Max(link, 0) }
                : unit)],
        };
    }

    /// <summary>Gives a state's result its equipment, and the causes of any imbalance.</summary>
    public T Fill<T>(T outline, StatePoint point)
        where T : StateResult
    {
        StateResult state = Read(point).Fill(outline);
        return (T)(state with { Causes = Diagnosis.Shortages(Model.Grid, state) });
    }

    /// <summary>The point of an earlier result, which may be of another state.</summary>
    public StatePoint PointOf(EarlierResult earlier)
    {
        var units = earlier.Rows(Device.Units);
        var point = new PrimalDualPoint(Model.VariableCount, Model.ConstraintCount);
        ModelPoint.Write(Model, earlier, point);
        Scale(point, Weight);

        // After an outage another bus may be an island's reference.
        var buses = Model.Grid.Buses;
        var offsets = Enumerable.Range(0, buses.Length).Where(bus => buses[bus].IsReference).ToDictionary(bus => buses[bus].Island, bus => point.Variables[BusIndex.Angle(bus)]);
        for (int bus = 0; bus < buses.Length; bus++)
        {
            point.Variables[BusIndex.Angle(bus)] -= offsets[buses[bus].Island];
        }

        return StatePoint.Of(this, point, Array.ConvertAll(Set.Ties, tie => tie.Kind == TieKind.Output && units.TryGetValue(tie.Row, out var unit)
            ? EarlierResult.Known(unit.RampUpMultiplier - unit.RampDownMultiplier) * Weight * Set.Grid.BaseMva
            : 0));
    }

    private double Toll(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int tie = 0; tie < Tolls.Length; tie++)
        {
            sum += Tolls[tie] * x[TieVariables[tie]];
        }

        return sum;
    }

    private static void Scale(PrimalDualPoint point, double factor)
    {
        TensorPrimitives.Multiply(point.VariableMultipliers, factor, point.VariableMultipliers);
        TensorPrimitives.Multiply(point.ConstraintMultipliers, factor, point.ConstraintMultipliers);
    }
}
