using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests.Commands;

public class CheckCommandTests : Workspace
{
    public CheckCommandTests() => Tladmm("solve ring.m --method central --out r.json").Exits(0);

    [Fact]
    public void A_solution_passes() => Assert.Matches("Check +passed", Tladmm("check ring.m r.json").Exits(0).Output);

    [Fact]
    public void A_violation_fails_with_its_size_and_place_whatever_the_result_claims()
    {
        WriteRing("heavier.m", "50 1 50 12", "50 1 52 12");
        Assert.Matches("Balance +2 MW at bus 50", Tladmm("check heavier.m r.json").Exits(1).Output);
        Tladmm("check heavier.m r.json --tolerance 0.021").Exits(0);
    }

    [Theory]
    [InlineData(1.00001)]
    [InlineData(double.NaN)]
    public void A_wrong_objective_fails(double factor)
    {
        var result = ResultFile.Load(PathOf("r.json"));
        ResultFile.Save(PathOf("r.json"), result with { Objective = factor * result.Objective });
        Assert.Contains("the objective is not that of the dispatch", Tladmm("check ring.m r.json").Exits(1).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_result_of_another_case_is_refused()
    {
        WriteRing("larger.m", "70 4", "70 1");
        Tladmm("check larger.m r.json").IsRefused("no bus 70");
    }
}
