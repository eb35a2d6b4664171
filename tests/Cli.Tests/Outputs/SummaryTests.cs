using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests.Outputs;

public class SummaryTests
{
    [Fact]
    public void The_gap_is_a_share_of_the_objective_and_only_a_solution_has_one()
    {
        var result = new OpfResult { Objective = 2000, LowerBound = 1500 };
        Assert.Matches(@"a gap of 25[.,]00%", Print(result).Output);
        Assert.DoesNotContain("gap", Print(result with { Status = OpfStatus.Stopped }).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Exceeded_limits_are_named_beside_the_mismatch() =>
        Assert.Matches(@"Limits +exceeded by up to 4 MVA of flow\s", Print(new() { Status = OpfStatus.Consensus, Violation = new() { FlowMva = 4 } }).Output);

    [Fact]
    public void The_causes_of_infeasibility_are_listed_in_order() =>
        Assert.Matches(@"Cause +Worst\.\s+Cause +Next\.", Print(new() { Status = OpfStatus.Infeasible, Causes = ["Worst.", "Next."] }).Output);

    [Fact]
    public void A_long_list_of_warnings_is_cut_short_on_standard_error()
    {
        var (output, error) = Print(new() { Warnings = [.. Enumerable.Repeat("Careful.", 25)] });
        Assert.DoesNotContain("Careful", output, StringComparison.Ordinal);
        Assert.Contains("and 15 more", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_cannot_start_a_line_or_steer_the_terminal() =>
        Assert.Contains("a [2J Status optimal" + Environment.NewLine, Print(new() { Case = "a\u001b[2J\nStatus optimal" }).Output, StringComparison.Ordinal);

    private static (string Output, string Error) Print(OpfResult result)
    {
        using StringWriter output = new(), error = new();
        Summary.Print(result, new(output, error), Verbosity.Normal);
        return (output.ToString(), error.ToString());
    }
}
