using static TwoLevelAdmm.Nlp.Tests.Jet;

namespace TwoLevelAdmm.Nlp.Tests;

public class NlpSolverTests
{
    private const double Inf = double.PositiveInfinity;

    [Fact]
    public void Disjoint_discs_are_infeasible_and_the_point_lies_between_them()
    {
        var (result, x) = Solve(new([5, 3], x => x[2]) { AtLeastZero = x => [1 - Sq(x[1]) - Sq(x[2]), 1 - Sq(x[1] - 3) - Sq(x[2])] });

        Assert.Equal(NlpStatus.Infeasible, result.Status);
        Assert.Equal(1.5, x[0], 1e-3);
        Assert.Equal(0, x[1], 1e-3);
    }

    [Fact]
    public void Contradictory_equalities_are_infeasible() =>
        Assert.Equal(NlpStatus.Infeasible, Solve(new([0, 0], x => Sq(x[1]) + Sq(x[2])) { Zero = x => [x[1] + x[2] - 1, x[1] + x[2] - 2] }).Result.Status);

    [Fact]
    public void An_equality_beyond_the_limits_is_infeasible() =>
        Assert.Equal(NlpStatus.Infeasible, Solve(new([0.5, 0.5], x => x[1]) { Zero = x => [x[1] + x[2] - 2.001], Lower = [0], Upper = [1] }).Result.Status);

    [Fact]
    public void A_ray_of_falling_cost_is_unbounded()
    {
        Assert.Equal(NlpStatus.Unbounded, Solve(new([1, 1], x => -x[1] - x[2]) { Zero = x => [x[1] - 2 * x[2]], Lower = [0] }).Result.Status);
        Assert.Equal(NlpStatus.Unbounded, Solve(new([1], x => -Sq(x[1]))).Result.Status);
        Assert.Equal(NlpStatus.Unbounded, Solve(new([1], x => x[1])).Result.Status);
    }

    [Fact]
    public void Repeated_and_dependent_equalities_do_no_harm()
    {
        var (result, x) = Solve(new([3, -1, 2], x => Sq(x[1]) + Sq(x[2]) + Sq(x[3]))
        {
            Zero = x => [x[1] + x[2] - 2, x[1] + x[2] - 2, x[2] + x[3] - 2, x[1] - x[3], 0 * x[1]],
        });

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal([2.0 / 3, 4.0 / 3, 2.0 / 3], x, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Restoration_frees_the_iterates_that_jam_in_Wachter_and_Bieglers_example()
    {
        var (result, x) = Solve(new([-2, 3, 1], x => x[1]) { Zero = x => [Sq(x[1]) - x[2] - 1, x[1] - x[3] - 0.5], Lower = [-Inf, 0, 0] });

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal(1, x[0], 1e-6);
    }

    [Fact]
    public void Second_order_corrections_keep_full_steps_in_Maratos_example()
    {
        var (result, x) = Solve(new([Math.Cos(0.5), Math.Sin(0.5)], x => 2 * (Sq(x[1]) + Sq(x[2]) - 1) - x[1]) { Zero = x => [Sq(x[1]) + Sq(x[2]) - 1] });

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal(1, x[0], 1e-7);
        Assert.InRange(result.Iterations, 1, 6);
    }

    [Fact]
    public void A_step_into_NaN_is_shortened()
    {
        // The first Newton step goes from 10 to −80, where the logarithm is NaN.
        var (result, x) = Solve(new([10], x => x[1] - Log(x[1])));

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal(1, x[0], 1e-7);
    }

    [Fact]
    public void NaN_at_the_start_is_never_convergence()
    {
        Assert.Equal(NlpStatus.InvalidNumber, Solve(new([-1], x => Log(x[1]))).Result.Status);
        Assert.Equal(NlpStatus.InvalidNumber, Solve(new([0, -1], x => Sq(x[1])) { Zero = x => [Pow(x[2], 0.5)] }).Result.Status);
    }

    [Fact]
    public void A_minimum_beyond_a_wall_of_NaN_is_not_reported_as_found()
    {
        var (result, x) = Solve(new([3], x => Sq(x[1] + 1) + 0 * Log(x[1])));

        Assert.Equal(NlpStatus.Failed, result.Status);
        Assert.InRange(x[0], 0, 1e-3);
    }

    [Fact]
    public void Multipliers_balance_the_gradient_with_the_documented_signs()
    {
        var problem = new Formulas([0, 0, 0], x => Sq(x[1] - 3) + Sq(x[2] + 2) + 5 * x[3]) { AtLeastZero = x => [x[2] - 1], Lower = [-Inf, -Inf, 4], Upper = [1, Inf, 4] };
        var solver = new NlpSolver(problem);

        solver.Solve(problem.Start);

        Assert.Equal([1, 1, 4], solver.Variables.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([4, 0, -5], solver.VariableMultipliers.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(-6, solver.ConstraintMultipliers[0], 1e-6);
    }

    [Fact]
    public void Badly_scaled_functions_are_judged_unscaled()
    {
        var (result, x) = Solve(new([3, 3], x => 1e9 * (Sq(x[1]) + Sq(x[2]))) { Zero = x => [1e7 * (x[1] * x[2] - 1)] });

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal(0, 1e7 * (x[0] * x[1] - 1), 1e-7);
        Assert.Equal(2e9, result.Objective, 10.0);
    }

    [Fact]
    public void A_long_inequality_row_binds()
    {
        var (result, x) = Solve(new(new double[20], x => x[1..].Aggregate((Jet)0, (sum, v) => sum + Sq(v - 1))) { AtLeastZero = x => [x[1..].Aggregate((Jet)10, (sum, v) => sum - v)] });

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.All(x, value => Assert.Equal(0.5, value, 1e-6));
    }

    [Fact]
    public void A_large_sparse_problem_needs_no_pivot_hints()
    {
        var chain = new HangingChain(2000);
        var solver = new NlpSolver(chain);

        var result = solver.Solve(chain.Start);

        // A catenary of length 1 over a span of 0.6 has 2a·sinh(0.3/a) = 1, so a = 0.163185, and sags by √(a² + 1/4) − a.
        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal(0.163185 - Math.Sqrt(0.163185 * 0.163185 + 0.25), solver.Variables[2001], 1e-4);
    }

    [Fact]
    public void A_warm_resolve_is_quicker_and_allocates_nothing()
    {
        var chain = new HangingChain(50) { Floor = -0.3 };
        var solver = new NlpSolver(chain);
        solver.Solve(chain.Start);
        chain.Span = 0.601;
        solver.Resolve();
        chain.Span = 0.602;

        long before = GC.GetAllocatedBytesForCurrentThread();
        var warm = solver.Resolve();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        var cold = new NlpSolver(chain).Solve(chain.Start);
        Assert.Equal((NlpStatus.Optimal, 0), (warm.Status, allocated));
        Assert.Equal(cold.Objective, warm.Objective, 1e-6);
        Assert.True(warm.Iterations < cold.Iterations, $"{warm.Iterations} warm steps, {cold.Iterations} cold");
    }

    [Fact]
    public void A_resolve_follows_a_limit_that_disappears()
    {
        var chain = new HangingChain(20) { Floor = -0.3 };
        var solver = new NlpSolver(chain);
        solver.Solve(chain.Start);
        chain.Floor = -Inf;

        Assert.Equal(new NlpSolver(chain).Solve(chain.Start).Objective, solver.Resolve().Objective, 1e-6);
    }

    [Fact]
    public void Limits_and_cancellation_return_the_last_iterate()
    {
        var chain = new HangingChain(20);
        var limited = new NlpSolver(chain, new() { MaxIterations = 2 });
        var cancelled = new NlpSolver(chain);
        using var source = new CancellationTokenSource();

        var first = limited.Solve(chain.Start);
        var second = cancelled.Solve(chain.Start, new CancelAt(2, source), source.Token);

        Assert.Equal((NlpStatus.IterationLimit, NlpStatus.Cancelled, 2), (first.Status, second.Status, second.Iterations));
        Assert.Equal(limited.Variables, cancelled.Variables);
        Assert.NotEqual(chain.Start, limited.Variables.ToArray());
        Assert.Equal(NlpStatus.TimeLimit, new NlpSolver(chain, new() { TimeLimit = TimeSpan.Zero }).Solve(chain.Start).Status);
    }

    [Fact]
    public void Misuse_is_named()
    {
        var crossed = new Formulas([0, 0], x => x[1]) { Lower = [0, 2], Upper = [1] };

        Assert.Contains("variable 1", Assert.Throws<ArgumentException>(() => Solve(crossed)).Message);
        Assert.Contains("2 finite values", Assert.Throws<ArgumentException>(() => new NlpSolver(crossed).Solve([double.NaN, 0])).Message);
        Assert.Throws<InvalidOperationException>(() => new NlpSolver(crossed).Resolve());
    }

    private static (NlpResult Result, double[] X) Solve(Formulas problem)
    {
        var solver = new NlpSolver(problem);
        return (solver.Solve(problem.Start), solver.Variables.ToArray());
    }

    private sealed class CancelAt(int iteration, CancellationTokenSource source) : IProgress<NlpProgress>
    {
        public void Report(NlpProgress value)
        {
            if (value.Iteration == iteration)
            {
                source.Cancel();
            }
        }
    }
}
