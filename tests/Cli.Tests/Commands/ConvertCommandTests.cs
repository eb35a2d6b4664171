using System.Text.Json;
using TwoLevelAdmm.Opf;
using TwoLevelAdmm.Tests;

namespace TwoLevelAdmm.Cli.Tests.Commands;

/// <summary>Cases of other formats, through every command that reads one.</summary>
public class ConvertCommandTests : Workspace
{
    /// <summary>The lines are lossless, and one carries only 30 MW of the 80 that the town needs. A reactor hangs on it.</summary>
    private const string Raw = """
        0, 100, 33
        An invented valley

        1,'DAM',110,3
        2,'TOWN',110,1
        3,'MILL',20,2
        4,'FARM',10,1
        0
        2,'1',1,1,1,80,0
        0
        0
        1,'H1',0,0,90,-90,1,0,100,0,1,0,0,1,1,100,200,0
        3,'G1',0,0,90,-90,1,0,100,0,1,0,0,1,1,100,200,0
        0
        1,2,'A',0,0.01,0,30,45,0,0,-0.05
        0
        2,3,4,'T',1,1,1,0,0,2,'HUB'
        0,0.1,100,0,0.1,100,0,0.1,100
        1
        1
        1
        0
        0
        0
        0
        0
        0
        0
        0
        0
        0
        0
        2,1,0,1,1.1,0.9,0,100,'',5
        0
        Q
        """;

    public ConvertCommandTests()
    {
        Write("valley.raw", Raw);
        Write("costs.csv", "bus,id,c1\n1,H1,10\n3,G1,50\n");
    }

    [Fact]
    public void A_raw_case_solves_checks_and_converts_to_the_same_optimum()
    {
        Tladmm("solve valley.raw --method central").IsRefused("--costs, or minimise losses with --objective losses");
        var run = Tladmm("solve valley.raw --costs costs.csv --method central --out raw.json").Exits(0);
        Tladmm("check valley.raw raw.json --costs costs.csv").Exits(0);
        Tladmm("convert valley.raw --costs costs.csv --out valley.m").Exits(0);
        Tladmm("solve valley.m --method central --out converted.json").Exits(0);

        var result = ResultFile.Load(PathOf("raw.json"));
        Assert.Equal((30 * 10) + (50 * 50), result.Objective, 0.01);
        Assert.Equal(result.Objective, ResultFile.Load(PathOf("converted.json")).Objective, 1e-4);
        Assert.Contains(Assert.Single(result.Warnings), run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Another_set_of_ratings_gives_another_optimum()
    {
        Tladmm("solve valley.raw --costs costs.csv --rating-set 2 --method central --out raw.json").Exits(0);
        Assert.Equal((45 * 10) + (35 * 50), ResultFile.Load(PathOf("raw.json")).Objective, 0.01);
    }

    [Fact]
    public void Info_counts_star_points_apart_and_shows_the_stored_mismatch()
    {
        using var json = JsonDocument.Parse(Tladmm("info valley.raw --json").Exits(0).Output);
        string[] keys = ["buses", "starPoints", "branches", "storedMismatchMw", "storedMismatchMvar"];
        Assert.Equal([4, 1, 4, 80, 5], keys.Select(key => json.RootElement.GetProperty(key).GetDouble()));
        Assert.Contains("80 MW at bus 2 and 5 MVAr at bus 1", Tladmm("info valley.raw").Exits(0).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("convert valley.raw --out valley.json", "ends in .m")]
    [InlineData("convert ring.m --out ring.m", "it is an input of this run")]
    [InlineData("partition valley.raw --costs costs.csv --regions 2 --out costs.csv", "it is an input of this run")]
    [InlineData("solve --costs costs.csv", "--costs means nothing without a case file")]
    [InlineData("info ring.m --rating-set 4", "a MATPOWER case has 3")]
    public void A_mistake_is_refused(string commandLine, string message) => Tladmm(commandLine).IsRefused(message);

    [CaseTheory]
    [InlineData("go14", 14676.95)]
    [InlineData("go500", 27564.92)]
    [InlineData("nine_costs", 4205.99)]
    public void Public_cases_reach_their_objectives(string name, double objective)
    {
        var network = CaseFile.Load(PublicCases.PathOf("psse", name + ".raw.gz"), new() { CostsPath = PublicCases.PathOf("psse", name + ".rop.gz") });
        Assert.All([new() { Threads = 1 }, new Admm.OpfOptions { Threads = 1, Method = Admm.OpfMethod.Central }], options =>
        {
            var result = Admm.OpfSolver.Solve(network, options);
            Assert.Equal(OpfStatus.Optimal, result.Status);
            Assert.Equal(objective, result.Objective, 0.02);
        });
    }
}
