using static TwoLevelAdmm.Nlp.Tests.Jet;

namespace TwoLevelAdmm.Nlp.Tests;

/// <summary>Problems from Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes" (1981), by their numbers there.</summary>
public class HockSchittkowskiTests
{
    private const double Inf = double.PositiveInfinity;
    private static readonly double Root2 = Math.Sqrt(2), Root3 = Math.Sqrt(3);

    private static readonly Dictionary<int, (double Optimum, Formulas Problem)> Problems = new()
    {
        [1] = (0, new([-2, 1], Rosenbrock) { Lower = [-Inf, -1.5] }),
        [3] = (0, new([10, 1], x => x[2] + 1e-5 * Sq(x[2] - x[1])) { Lower = [-Inf, 0] }),
        [4] = (8.0 / 3, new([1.125, 0.125], x => Pow(x[1] + 1, 3) / 3 + x[2]) { Lower = [1, 0] }),
        [5] = (-Root3 / 2 - Math.PI / 3, new([0, 0], x => Sin(x[1] + x[2]) + Sq(x[1] - x[2]) - 1.5 * x[1] + 2.5 * x[2] + 1) { Lower = [-1.5, -3], Upper = [4, 3] }),
        [6] = (0, new([-1.2, 1], x => Sq(1 - x[1])) { Zero = x => [10 * (x[2] - Sq(x[1]))] }),
        [7] = (-Root3, new([2, 2], x => Log(1 + Sq(x[1])) - x[2]) { Zero = x => [Sq(1 + Sq(x[1])) + Sq(x[2]) - 4] }),
        [8] = (-1, new([2, 1], _ => -1) { Zero = x => [Sq(x[1]) + Sq(x[2]) - 25, x[1] * x[2] - 9] }),
        [9] = (-0.5, new([0, 0], x => Sin(Math.PI * x[1] / 12) * Cos(Math.PI * x[2] / 16)) { Zero = x => [4 * x[1] - 3 * x[2]] }),
        [10] = (-1, new([-10, 10], x => x[1] - x[2]) { AtLeastZero = x => [-3 * Sq(x[1]) + 2 * x[1] * x[2] - Sq(x[2]) + 1] }),
        [11] = (-8.498464223, new([4.9, 0.1], x => Sq(x[1] - 5) + Sq(x[2]) - 25) { AtLeastZero = x => [x[2] - Sq(x[1])] }),
        [12] = (-30, new([0, 0], x => 0.5 * Sq(x[1]) + Sq(x[2]) - x[1] * x[2] - 7 * x[1] - 7 * x[2]) { AtLeastZero = x => [25 - 4 * Sq(x[1]) - Sq(x[2])] }),
        [14] = (9 - 2.875 * Math.Sqrt(7), new([2, 2], x => Sq(x[1] - 2) + Sq(x[2] - 1)) { Zero = x => [x[1] - 2 * x[2] + 1], AtLeastZero = x => [1 - Sq(x[1]) / 4 - Sq(x[2])] }),
        [15] = (306.5, new([-2, 1], Rosenbrock) { AtLeastZero = x => [x[1] * x[2] - 1, x[1] + Sq(x[2])], Upper = [0.5, Inf] }),
        [18] = (5, new([2, 2], x => 0.01 * Sq(x[1]) + Sq(x[2])) { AtLeastZero = x => [x[1] * x[2] - 25, Sq(x[1]) + Sq(x[2]) - 25], Lower = [2, 0], Upper = [50] }),
        [19] = (-6961.81388, new([20.1, 5.84], x => Pow(x[1] - 10, 3) + Pow(x[2] - 20, 3))
        {
            AtLeastZero = x => [Sq(x[1] - 5) + Sq(x[2] - 5) - 100, 82.81 - Sq(x[2] - 5) - Sq(x[1] - 6)],
            Lower = [13, 0],
            Upper = [100],
        }),
        [21] = (-99.96, new([-1, -1], x => 0.01 * Sq(x[1]) + Sq(x[2]) - 100) { AtLeastZero = x => [10 * x[1] - x[2] - 10], Lower = [2, -50], Upper = [50] }),
        [22] = (1, new([2, 2], x => Sq(x[1] - 2) + Sq(x[2] - 1)) { AtLeastZero = x => [2 - x[1] - x[2], x[2] - Sq(x[1])] }),
        [23] = (2, new([3, 1], x => Sq(x[1]) + Sq(x[2]))
        {
            AtLeastZero = x => [x[1] + x[2] - 1, Sq(x[1]) + Sq(x[2]) - 1, 9 * Sq(x[1]) + Sq(x[2]) - 9, Sq(x[1]) - x[2], Sq(x[2]) - x[1]],
            Lower = [-50],
            Upper = [50],
        }),
        [24] = (-1, new([1, 0.5], x => (Sq(x[1] - 3) - 9) * Pow(x[2], 3) / (27 * Root3)) { AtLeastZero = x => [x[1] / Root3 - x[2], x[1] + Root3 * x[2], 6 - x[1] - Root3 * x[2]], Lower = [0] }),
        [26] = (0, new([-2.6, 2, 2], x => Sq(x[1] - x[2]) + Pow(x[2] - x[3], 4)) { Zero = x => [(1 + Sq(x[2])) * x[1] + Pow(x[3], 4) - 3] }),
        [27] = (0.04, new([2, 2, 2], x => 0.01 * Sq(x[1] - 1) + Sq(x[2] - Sq(x[1]))) { Zero = x => [x[1] + Sq(x[3]) + 1] }),
        [28] = (0, new([-4, 1, 1], x => Sq(x[1] + x[2]) + Sq(x[2] + x[3])) { Zero = x => [x[1] + 2 * x[2] + 3 * x[3] - 1] }),
        [29] = (-16 * Root2, new([1, 1, 1], Volume) { AtLeastZero = x => [48 - Sq(x[1]) - 2 * Sq(x[2]) - 4 * Sq(x[3])] }),
        [30] = (1, new([1, 1, 1], x => Sq(x[1]) + Sq(x[2]) + Sq(x[3])) { AtLeastZero = x => [Sq(x[1]) + Sq(x[2]) - 1], Lower = [1, -10, -10], Upper = [10] }),
        [31] = (6, new([1, 1, 1], x => 9 * Sq(x[1]) + Sq(x[2]) + 9 * Sq(x[3])) { AtLeastZero = x => [x[1] * x[2] - 1], Lower = [-10, 1, -10], Upper = [10, 10, 1] }),
        [32] = (1, new([0.1, 0.7, 0.2], x => Sq(x[1] + 3 * x[2] + x[3]) + 4 * Sq(x[1] - x[2]))
        {
            Zero = x => [1 - x[1] - x[2] - x[3]],
            AtLeastZero = x => [6 * x[2] + 4 * x[3] - Pow(x[1], 3) - 3],
            Lower = [0],
        }),
        [34] = (-Math.Log(Math.Log(10)), new([0, 1.05, 2.9], x => -x[1]) { AtLeastZero = x => [x[2] - Exp(x[1]), x[3] - Exp(x[2])], Lower = [0], Upper = [100, 100, 10] }),
        [35] = (1.0 / 9, new([0.5, 0.5, 0.5], x => 9 - 8 * x[1] - 6 * x[2] - 4 * x[3] + 2 * Sq(x[1]) + 2 * Sq(x[2]) + Sq(x[3]) + 2 * x[1] * (x[2] + x[3]))
        {
            AtLeastZero = x => [3 - x[1] - x[2] - 2 * x[3]],
            Lower = [0],
        }),
        [36] = (-3300, new([10, 10, 10], Volume) { AtLeastZero = x => [72 - x[1] - 2 * x[2] - 2 * x[3]], Lower = [0], Upper = [20, 11, 42] }),
        [37] = (-3456, new([10, 10, 10], Volume) { AtLeastZero = x => [72 - x[1] - 2 * x[2] - 2 * x[3], x[1] + 2 * x[2] + 2 * x[3]], Lower = [0], Upper = [42] }),
        [38] = (0, new([-3, -1, -3, -1], x => Rosenbrock(x) + 90 * Sq(x[4] - Sq(x[3])) + Sq(1 - x[3]) + 10.1 * (Sq(x[2] - 1) + Sq(x[4] - 1)) + 19.8 * (x[2] - 1) * (x[4] - 1))
        {
            Lower = [-10],
            Upper = [10],
        }),
        [39] = (-1, new([2, 2, 2, 2], x => -x[1]) { Zero = x => [x[2] - Pow(x[1], 3) - Sq(x[3]), Sq(x[1]) - x[2] - Sq(x[4])] }),
        [40] = (-0.25, new([0.8, 0.8, 0.8, 0.8], x => Volume(x) * x[4]) { Zero = x => [Pow(x[1], 3) + Sq(x[2]) - 1, Sq(x[1]) * x[4] - x[3], Sq(x[4]) - x[2]] }),
        [41] = (52.0 / 27, new([2, 2, 2, 2], x => 2 + Volume(x)) { Zero = x => [x[1] + 2 * x[2] + 2 * x[3] - x[4]], Lower = [0], Upper = [1, 1, 1, 2] }),
        [42] = (28 - 10 * Root2, new([1, 1, 1, 1], x => Sq(x[1] - 1) + Sq(x[2] - 2) + Sq(x[3] - 3) + Sq(x[4] - 4)) { Zero = x => [x[1] - 2, Sq(x[3]) + Sq(x[4]) - 2] }),
        [43] = (-44, new([0, 0, 0, 0], x => Sq(x[1]) + Sq(x[2]) + 2 * Sq(x[3]) + Sq(x[4]) - 5 * x[1] - 5 * x[2] - 21 * x[3] + 7 * x[4])
        {
            AtLeastZero = x =>
            [
                8 - Sq(x[1]) - Sq(x[2]) - Sq(x[3]) - Sq(x[4]) - x[1] + x[2] - x[3] + x[4],
                10 - Sq(x[1]) - 2 * Sq(x[2]) - Sq(x[3]) - 2 * Sq(x[4]) + x[1] + x[4],
                5 - 2 * Sq(x[1]) - Sq(x[2]) - Sq(x[3]) - 2 * x[1] + x[2] + x[4],
            ],
        }),
        [46] = (0, new([Root2 / 2, 1.75, 0.5, 2, 2], x => Sq(x[1] - x[2]) + Sq(x[3] - 1) + Pow(x[4] - 1, 4) + Pow(x[5] - 1, 6))
        {
            Zero = x => [Sq(x[1]) * x[4] + Sin(x[4] - x[5]) - 1, x[2] + Pow(x[3], 4) * Sq(x[4]) - 2],
        }),
        [48] = (0, new([3, 5, -3, 2, -2], x => Sq(x[1] - 1) + Sq(x[2] - x[3]) + Sq(x[4] - x[5])) { Zero = x => [x[1] + x[2] + x[3] + x[4] + x[5] - 5, x[3] - 2 * (x[4] + x[5]) + 3] }),
        [52] = (1859.0 / 349, new([2, 2, 2, 2, 2], x => Sq(4 * x[1] - x[2]) + Sq(x[2] + x[3] - 2) + Sq(x[4] - 1) + Sq(x[5] - 1))
        {
            Zero = x => [x[1] + 3 * x[2], x[3] + x[4] - 2 * x[5], x[2] - x[5]],
        }),
        [60] = (0.03256820025, new([2, 2, 2], x => Sq(x[1] - 1) + Sq(x[1] - x[2]) + Pow(x[2] - x[3], 4)) { Zero = x => [x[1] * (1 + Sq(x[2])) + Pow(x[3], 4) - 4 - 3 * Root2], Lower = [-10], Upper = [10] }),
        [61] = (-143.6461422, new([0, 0, 0], x => 4 * Sq(x[1]) + 2 * Sq(x[2]) + 2 * Sq(x[3]) - 33 * x[1] + 16 * x[2] - 24 * x[3]) { Zero = x => [3 * x[1] - 2 * Sq(x[2]) - 7, 4 * x[1] - Sq(x[3]) - 11] }),
        [63] = (961.7151721, new([2, 2, 2], x => 1000 - Sq(x[1]) - 2 * Sq(x[2]) - Sq(x[3]) - x[1] * (x[2] + x[3]))
        {
            Zero = x => [8 * x[1] + 14 * x[2] + 7 * x[3] - 56, Sq(x[1]) + Sq(x[2]) + Sq(x[3]) - 25],
            Lower = [0],
        }),
        [64] = (6299.842428, new([1, 1, 1], x => 5 * x[1] + 50000 / x[1] + 20 * x[2] + 72000 / x[2] + 10 * x[3] + 144000 / x[3]) { AtLeastZero = x => [1 - 4 / x[1] - 32 / x[2] - 120 / x[3]], Lower = [1e-5] }),
        [65] = (0.9535288567, new([-5, 5, 0], x => Sq(x[1] - x[2]) + Sq(x[1] + x[2] - 10) / 9 + Sq(x[3] - 5))
        {
            AtLeastZero = x => [48 - Sq(x[1]) - Sq(x[2]) - Sq(x[3])],
            Lower = [-4.5, -4.5, -5],
            Upper = [4.5, 4.5, 5],
        }),
        [71] = (17.0140173, new([1, 5, 5, 1], x => x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3])
        {
            Zero = x => [Sq(x[1]) + Sq(x[2]) + Sq(x[3]) + Sq(x[4]) - 40],
            AtLeastZero = x => [x[1] * x[2] * x[3] * x[4] - 25],
            Lower = [1],
            Upper = [5],
        }),
        [74] = (5126.4981, new([0, 0, 0, 0], x => 3 * x[1] + 1e-6 * Pow(x[1], 3) + 2 * x[2] + 2e-6 / 3 * Pow(x[2], 3))
        {
            Zero = x =>
            [
                1000 * (Sin(-x[3] - 0.25) + Sin(-x[4] - 0.25)) + 894.8 - x[1],
                1000 * (Sin(x[3] - 0.25) + Sin(x[3] - x[4] - 0.25)) + 894.8 - x[2],
                1000 * (Sin(x[4] - 0.25) + Sin(x[4] - x[3] - 0.25)) + 1294.8,
            ],
            AtLeastZero = x => [x[4] - x[3] + 0.55, x[3] - x[4] + 0.55],
            Lower = [0, 0, -0.55, -0.55],
            Upper = [1200, 1200, 0.55, 0.55],
        }),
        [77] = (0.24150513, new([2, 2, 2, 2, 2], x => Sq(x[1] - 1) + Sq(x[1] - x[2]) + Sq(x[3] - 1) + Pow(x[4] - 1, 4) + Pow(x[5] - 1, 6))
        {
            Zero = x => [Sq(x[1]) * x[4] + Sin(x[4] - x[5]) - 2 * Root2, x[2] + Pow(x[3], 4) * Sq(x[4]) - 8 - Root2],
        }),
        [78] = (-2.91970041, new([-2, 1.5, 2, -1, -1], Product) { Zero = SphereAndCubic }),
        [79] = (0.0787768209, new([2, 2, 2, 2, 2], x => Sq(x[1] - 1) + Sq(x[1] - x[2]) + Sq(x[2] - x[3]) + Pow(x[3] - x[4], 4) + Pow(x[4] - x[5], 4))
        {
            Zero = x => [x[1] + Sq(x[2]) + Pow(x[3], 3) - 2 - 3 * Root2, x[2] - Sq(x[3]) + x[4] + 2 - 2 * Root2, x[1] * x[5] - 2],
        }),
        [80] = (0.0539498478, new([-2, 2, 2, -1, -1], x => Exp(Product(x))) { Zero = SphereAndCubic, Lower = [-2.3, -2.3, -3.2, -3.2, -3.2], Upper = [2.3, 2.3, 3.2, 3.2, 3.2] }),
        [100] = (680.6300573, new([1, 2, 0, 4, 0, 1, 1], x =>
            Sq(x[1] - 10) + 5 * Sq(x[2] - 12) + Pow(x[3], 4) + 3 * Sq(x[4] - 11) + 10 * Pow(x[5], 6) + 7 * Sq(x[6]) + Pow(x[7], 4) - 4 * x[6] * x[7] - 10 * x[6] - 8 * x[7])
        {
            AtLeastZero = x =>
            [
                127 - 2 * Sq(x[1]) - 3 * Pow(x[2], 4) - x[3] - 4 * Sq(x[4]) - 5 * x[5],
                282 - 7 * x[1] - 3 * x[2] - 10 * Sq(x[3]) - x[4] + x[5],
                196 - 23 * x[1] - Sq(x[2]) - 6 * Sq(x[6]) + 8 * x[7],
                -4 * Sq(x[1]) - Sq(x[2]) + 3 * x[1] * x[2] - 2 * Sq(x[3]) - 5 * x[6] + 11 * x[7],
            ],
        }),
    };

    public static TheoryData<int> Numbers => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Numbers))]
    public void Reaches_the_known_optimum(int number) => AssertSolves(number, LinearSolverKind.Block);

    [Theory]
    [InlineData(6)]
    [InlineData(35)]
    [InlineData(43)]
    [InlineData(52)]
    [InlineData(71)]
    [InlineData(74)]
    [InlineData(100)]
    public void The_solver_without_inertia_reaches_it_too(int number) => AssertSolves(number, LinearSolverKind.CSparse);

    private static void AssertSolves(int number, LinearSolverKind linearSolver)
    {
        var (optimum, problem) = Problems[number];
        var solver = new NlpSolver(problem, new() { LinearSolver = linearSolver });

        var result = solver.Solve(problem.Start);

        Assert.Equal(NlpStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective, 1e-6 * Math.Max(1, Math.Abs(optimum)));
        var x = Variables(solver.Variables);
        Assert.All(problem.Zero(x), row => Assert.InRange(row.Value, -1e-6, 1e-6));
        Assert.All(problem.AtLeastZero(x), row => Assert.InRange(row.Value, -1e-6, Inf));
    }

    private static Jet Rosenbrock(Jet[] x) => 100 * Sq(x[2] - Sq(x[1])) + Sq(1 - x[1]);

    private static Jet Volume(Jet[] x) => -x[1] * x[2] * x[3];

    private static Jet Product(Jet[] x) => x[1] * x[2] * x[3] * x[4] * x[5];

    private static Jet[] SphereAndCubic(Jet[] x) => [Sq(x[1]) + Sq(x[2]) + Sq(x[3]) + Sq(x[4]) + Sq(x[5]) - 10, x[2] * x[3] - 5 * x[4] * x[5], Pow(x[1], 3) + Pow(x[2], 3) + 1];
}
