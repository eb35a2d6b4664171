using System.Runtime.Intrinsics;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf;

/// <summary>The variables that stand for a bus's voltage in a model.</summary>
internal enum VoltageForm
{
    Polar,
    Rectangular,

    /// <summary>Only |V|², numbered as the buses are. The model is a convex relaxation, and so must the devices' rows be.</summary>
    Square,
}

/// <summary>What a curved term is a function of: one bus's voltage, and an active and a reactive power.</summary>
internal readonly struct TermPoint(VoltageForm form, Vector256<double> values)
{
    public Jet P => Jet.Variable(2, values[2]);

    public Jet Q => Jet.Variable(3, values[3]);

    /// <summary>P² + Q².</summary>
    public Jet PowerSquare => P.Squared + Q.Squared;

    /// <summary>|V|².</summary>
    public Jet VoltageSquare => form switch
    {
        VoltageForm.Polar => Jet.Variable(1, values[1]).Squared,
        VoltageForm.Rectangular => Jet.Variable(0, values[0]).Squared + Jet.Variable(1, values[1]).Squared,
        _ => Jet.Variable(1, values[1]),
    };

    /// <summary>atan2(f, e).</summary>
    public Jet RectangularAngle
    {
        get
        {
            double square = (values[0] * values[0]) + (values[1] * values[1]), e = values[0] / square, f = values[1] / square;
            double twice = 2 * e * f, mixed = (f * f) - (e * e);
            return new(Math.Atan2(values[1], values[0]), Vector256.Create(-f, e, 0, 0), Vector256.Create(twice, mixed, 0, 0), Vector256.Create(mixed, -twice, 0, 0));
        }
    }
}

/// <summary>A nonlinear function, of which rows hold multiples.</summary>
/// <param name="function">The function.</param>
/// <param name="variables">The variable in each lane of its jet, or −1.</param>
/// <param name="rows">The rows, and their multiples.</param>
/// <param name="firstTerm">Where its Jacobian entries start among the model's terms: for each row, one for each variable.</param>
internal sealed class CurvedTerm(Func<TermPoint, Jet> function, int[] variables, (int Row, double Factor)[] rows, int firstTerm)
{
    private readonly int[] _lanes = [.. Enumerable.Range(0, Jet.Width).Where(lane => variables[lane] >= 0)];

    /// <summary>Its Jacobian entries, which are not constant, as terms that add nothing.</summary>
    public IEnumerable<LinearTerm> Places => rows.SelectMany(row => _lanes.Select(lane => new LinearTerm(row.Row, variables[lane], 0)));

    public IEnumerable<MatrixEntry> HessianPattern => _lanes.SelectMany((lane, i) => _lanes.Take(i + 1).Select(other => new MatrixEntry(variables[lane], variables[other])));

    public void Add(VoltageForm form, ReadOnlySpan<double> x, Span<double> values)
    {
        double value = At(form, x).Value;
        foreach (var (row, factor) in rows)
        {
            values[row] += factor * value;
        }
    }

    public void Differentiate(VoltageForm form, ReadOnlySpan<double> x, ReadOnlySpan<int> entryOfTerm, Span<double> jacobian)
    {
        var slopes = At(form, x).Slopes;
        int next = firstTerm;
        foreach (var (_, factor) in rows)
        {
            foreach (int lane in _lanes)
            {
                jacobian[entryOfTerm[next++]] = factor * slopes[lane];
            }
        }
    }

    /// <summary>Writes its share of the Lagrangian's Hessian, and returns the number of entries.</summary>
    public int Hessian(VoltageForm form, ReadOnlySpan<double> x, ReadOnlySpan<double> multipliers, Span<double> hessian)
    {
        double weight = 0;
        foreach (var (row, factor) in rows)
        {
            weight += factor * multipliers[row];
        }

        var jet = At(form, x);
        int next = 0;
        for (int i = 0; i < _lanes.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                hessian[next++] = weight * jet.Curvature(_lanes[i], _lanes[j]);
            }
        }

        return next;
    }

    private Jet At(VoltageForm form, ReadOnlySpan<double> x)
    {
        Span<double> values = stackalloc double[Jet.Width];
        foreach (int lane in _lanes)
        {
            values[lane] = x[variables[lane]];
        }

        return function(new(form, Vector256.Create<double>(values)));
    }
}
