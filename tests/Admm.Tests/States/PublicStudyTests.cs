using System.Globalization;
using static TwoLevelAdmm.Admm.Tests.Runs;
using static TwoLevelAdmm.Admm.Tests.Studies;

namespace TwoLevelAdmm.Admm.Tests;

/// <summary>The smaller public lists and schedules against Ipopt's optima. The benchmarks cover the rest.</summary>
public class PublicStudyTests
{
    [CaseTheory]
    [InlineData("central")]
    [InlineData("default")]
    public void Contingency_lists_reach_their_objectives(string mix) => Assert.All(Rows("outages"), row =>
    {
        var network = CaseFile.Load(PublicCases.Case(row[0]));
        var study = new OpfStudy { Contingencies = ContingencyFile.Load(PublicCases.PathOf("outages", row[1]), network), RedispatchPercent = Number(row[2]) };
        AssertReaches(1.0002 * Number(row[3]), network, study, Solve(network, study, mix, Regional with { AllStates = true }));
    });

    [CaseTheory]
    [MemberData(nameof(Mixes), MemberType = typeof(Studies))]
    public void Schedules_reach_their_objectives(string mix) => Assert.All(Rows("periods"), row =>
    {
        var network = CaseFile.Load(PublicCases.PathOf(row[0]));
        if (network.Buses.Count <= 300)
        {
            var study = new OpfStudy { Periods = ProfileFile.Load(PublicCases.PathOf("periods", row[1]), network), RampPercent = Number(row[2]) };
            AssertReaches(1.00002 * Number(row[3]), network, study, Solve(network, study, mix));
        }
    });

    private static void AssertReaches(double most, Network network, OpfStudy study, OpfResult result)
    {
        Assert.Equal(OpfStatus.Optimal, result.Status);
        Assert.InRange(result.Objective, 0, most);
        Assert.True(SolutionCheck.Passes(StudyCheck.Complete(network, study, result).Violation, network.BaseMva));
    }

    private static IEnumerable<string[]> Rows(string folder) => File.ReadLines(PublicCases.PathOf(folder, "expected.tsv")).Skip(1).Select(line => line.Split('\t'));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
