using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>Small networks whose optima can be worked out by hand, and the ways to solve a study.</summary>
public static class Studies
{
    /// <summary>The Newton method alone, the default, and the default as it runs with very many ties.</summary>
    public static TheoryData<string> Mixes { get; } = ["central", "default", "rounds first"];

    /// <summary>Power at 10 at bus 1 and at 50 at bus 2, which takes 150 MW. Two lossless lines of 100 MVA join them.</summary>
    internal static Network TwoLines { get; } = new()
    {
        Buses = [new(1) { IsReference = true }, new(2) { LoadMw = 150 }],
        Generators = [new(1) { MaxMw = 200, Cost = CostCurve.Polynomial(10, 0) }, new(2) { MaxMw = 200, Cost = CostCurve.Polynomial(50, 0) }],
        Branches = [new(1, 2) { ReactancePu = 0.001, RatingMva = 100 }, new(1, 2) { ReactancePu = 0.001, RatingMva = 100 }],
    };

    internal static OpfResult Solve(Network network, OpfStudy study, string mix = "default", OpfOptions? options = null) => new OpfSolver(new RegionalRun(
        new((options ?? Regional) with { Study = study, Method = mix == "central" ? OpfMethod.Central : OpfMethod.TwoLevel }) { RoundsFirst = mix == "rounds first" ? true : null })).Next(network);

    internal static Period[] Loads(params double[] factors) => Array.ConvertAll(factors, factor => new Period { LoadFactor = factor });
}
