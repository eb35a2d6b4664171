using System.Globalization;
using static TwoLevelAdmm.Admm.Tests.Runs;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>The smaller public cases against their published objectives. The benchmarks' sweep covers the rest.</summary>
public class PublicCaseTests
{
    /// <summary>
    /// The cases to which the references give no outcome, since they have no costs or no solver settled them. These are the
    /// least losses in MW, or null for an infeasible case, on which both methods of version 1.0 agree.
    /// </summary>
    private static readonly Dictionary<string, double?> OwnReferences = new()
    {
        ["case4_dist"] = 0.0026334,
        ["case533mt_hi"] = 0.17512,
        ["case533mt_lo"] = 0.093538,
        ["case59"] = 173.92,
        ["case4gs"] = null,
        ["case11kundur"] = null,
        ["case145"] = null,
    };

    [CaseTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void PGLib_cases_reach_their_objectives(bool central) =>
        Assert.All(Rows("pglib", mostBuses: 2000), row => AssertMatches(Number(row[2]), OpfSolver.Solve(Load(row[0]), central ? Central : Regional)));

    [CaseTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void MATPOWER_cases_end_as_expected(bool central) => Assert.All(Rows("matpower", mostBuses: 1400), row =>
    {
        var options = (central ? Central : Regional) with { Objective = row[4] == "no-costs" ? OpfObjective.Losses : OpfObjective.Cost };

        var result = OpfSolver.Solve(Load(row[0]), options);

        if (row[4] switch { "optimal" => Number(row[5]), "infeasible" => null, _ => OwnReferences[row[0]] } is { } optimum)
        {
            AssertMatches(optimum, result);
        }
        else
        {
            Assert.True(result is { Status: OpfStatus.Infeasible, Causes.Count: > 0 }, $"{result.Case}: {result.Status}");
        }
    });

    [CaseTheory]
    [InlineData("case30", 3, 576.892)]
    [InlineData("pglib_opf_case118_ieee", 4, 97_214)]
    [InlineData("pglib_opf_case300_ieee", 8, 565_220)]
    [InlineData("pglib_opf_case588_sdet", 8, 313_140)]
    [InlineData("pglib_opf_case1354_pegase", 8, 1_258_800)]
    public void ADMM_alone_comes_within_half_a_percent_and_a_megawatt(string name, int regions, double optimum)
    {
        var result = OpfSolver.Solve(Load(name), Regional with { Finish = false, Regions = RegionChoice.Count(regions), MaxRounds = 300 });

        Assert.Equal(OpfStatus.Consensus, result.Status);
        Assert.Equal(optimum, result.Objective, 0.005 * optimum);
        Assert.InRange(result.Violation.BalanceMw, 0, 1);
    }

    /// <summary>From the least first μ, each of these steps jams and the run falls back on ADMM.</summary>
    [CaseTheory]
    [InlineData("pglib_opf_case240_pserc")]
    [InlineData("pglib_opf_case179_goc__api")]
    public void A_kept_solver_follows_a_tenth_less_load_without_starting_over(string name)
    {
        var solver = new OpfSolver(Regional);
        solver.Next(Load(name));

        var result = solver.Next(Load(name).Loaded(0.9));

        Assert.Equal((OpfStatus.Optimal, 0), (result.Status, result.Iterations.Inner));
    }

    /// <summary>In the first the rows' shift absorbs the violation. In the second restoration creeps.</summary>
    [CaseTheory]
    [InlineData("case15nbr", 12)]
    [InlineData("pglib_opf_case240_pserc__sad", 448)]
    public void A_network_that_an_outage_overloads_is_soon_found_infeasible(string name, int row)
    {
        var network = Load(name).WithBranch(row, branch => branch with { InService = false });

        var (central, regional) = (OpfSolver.Solve(network, Central), OpfSolver.Solve(network, Regional));

        Assert.Equal((OpfStatus.Infeasible, OpfStatus.Infeasible), (central.Status, regional.Status));
        Assert.InRange(central.Iterations.Finish, 1, 150);
        Assert.InRange(regional.Iterations.Inner, 1, 10);
    }

    /// <summary>A ten-thousandth more load is too much. Restoration ends with no more violation than its barrier causes.</summary>
    [CaseTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_barely_feasible_network_is_solved(bool central) =>
        Assert.Equal(OpfStatus.Optimal, OpfSolver.Solve(Load("pglib_opf_case89_pegase").Loaded(1.001708984375), (central ? Central : Regional) with { Starts = 1 }).Status);

    [CaseTheory]
    [InlineData("pglib_opf_case118_ieee__api")]
    [InlineData("pglib_opf_case162_ieee_dtc")]
    [InlineData("pglib_opf_case300_ieee")]
    public void Too_much_load_is_found_in_four_times_the_steps_of_a_solve(string name)
    {
        var options = Central with { Starts = 1 };
        var (solved, overloaded) = (OpfSolver.Solve(Load(name), options), OpfSolver.Solve(Load(name).Loaded(1.1), options));

        Assert.Equal(OpfStatus.Infeasible, overloaded.Status);
        Assert.InRange(overloaded.Iterations.Finish, 1, 4 * solved.Iterations.Finish);
    }

    private static void AssertMatches(double reference, OpfResult result) =>
        Assert.True(result.Status == OpfStatus.Optimal && result.Objective <= reference + (2e-4 * Math.Abs(reference)), $"{result.Case}: {result.Status} at {result.Objective}, not {reference}");

    private static Network Load(string name) => CaseFile.Load(PublicCases.Case(name));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] Rows(string folder, int mostBuses)
    {
        string[][] rows = [.. File.ReadLines(PublicCases.PathOf(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => Number(row[1]) <= mostBuses)];
        Assert.NotEmpty(rows);
        return rows;
    }
}
