using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Opf.Tests;

internal static class FiniteDifferences
{
    private const double Step = 1e-6, ObjectiveFactor = 0.7;

    /// <summary>Holds a problem's gradient, Jacobian and Hessian against central differences, at a point near flat voltages.</summary>
    public static void AssertDerivatives(NonlinearProblem problem, AcModel model)
    {
        var random = new Random(3);
        var flat = new PrimalDualPoint(problem.VariableCount, problem.ConstraintCount);
        ModelPoint.SetFlat(model, flat);
        double[] x = Array.ConvertAll(flat.Variables, value => value + (0.2 * (random.NextDouble() - 0.5)));
        double[] y = Array.ConvertAll(flat.ConstraintMultipliers, _ => 200 * (random.NextDouble() - 0.5));
        double[] hessian = new double[problem.HessianPattern.Count];
        problem.Hessian(x, ObjectiveFactor, y, hessian);
        var (gradient, jacobian) = FirstDerivatives(x);
        for (int j = 0; j < x.Length; j++)
        {
            double[] second = new double[x.Length], first = new double[y.Length];
            foreach (var ((row, column), value) in problem.HessianPattern.Zip(hessian))
            {
                second[row] += column == j ? value : 0;
                second[column] += row == j && column != j ? value : 0;
            }

            foreach (var ((row, column), value) in problem.JacobianPattern.Zip(jacobian))
            {
                first[row] += column == j ? value : 0;
            }

            AssertClose(Difference(Values, j), [.. first, gradient[j]]);
            AssertClose(Difference(LagrangianGradient, j), second);
        }

        (double[], double[]) FirstDerivatives(double[] at)
        {
            double[] g = new double[at.Length], a = new double[problem.JacobianPattern.Count];
            problem.Differentiate(at, g, a);
            return (g, a);
        }

        double[] Values(double[] at)
        {
            double[] values = new double[y.Length + 1];
            values[^1] = problem.Evaluate(at, values.AsSpan(0, y.Length));
            return values;
        }

        double[] LagrangianGradient(double[] at)
        {
            var (g, a) = FirstDerivatives(at);
            g = Array.ConvertAll(g, value => ObjectiveFactor * value);
            foreach (var ((row, column), value) in problem.JacobianPattern.Zip(a))
            {
                g[column] += y[row] * value;
            }

            return g;
        }

        double[] Difference(Func<double[], double[]> function, int j)
        {
            double[] above = [.. x], below = [.. x];
            (above[j], below[j]) = (x[j] + Step, x[j] - Step);
            return [.. function(above).Zip(function(below), (high, low) => (high - low) / (2 * Step))];
        }
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-4 + (1e-6 * Math.Abs(pair.First))));
}
