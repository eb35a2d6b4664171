using System.Globalization;
using System.Text.RegularExpressions;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests.Commands;

public class SolveCommandTests : Workspace
{
    [Fact]
    public void With_no_case_the_sample_is_solved_and_named()
    {
        var run = Tladmm("solve --out sample.m --out r.json").Exits(0);
        Assert.Contains("built-in sample", run.Output, StringComparison.Ordinal);
        Assert.InRange(Result().Regions, 2, int.MaxValue);
        Tladmm("check sample.m r.json").Exits(0);
    }

    [Fact]
    public void The_summary_goes_to_standard_output_and_progress_to_standard_error()
    {
        var run = Tladmm("solve ring.m --out r.json").Exits(0);
        Assert.Matches(@"(?m)^Status +optimal", run.Output);
        Assert.Matches(@"(?m)^Mismatch +\S+ MW", run.Output);
        Assert.Equal(Result().Objective, double.Parse(Regex.Match(run.Output, @"Cost +(\S+)").Groups[1].Value, CultureInfo.InvariantCulture), 0.005);
        Assert.Contains("ADMM round 1 ", run.Error, StringComparison.Ordinal);
        Assert.True(Result().ReadSeconds > 0);
    }

    [Fact]
    public void Quiet_leaves_only_the_summary_and_verbose_shows_every_iteration()
    {
        var quiet = Tladmm("solve ring.m --quiet").Exits(0);
        Assert.Empty(quiet.Error);
        Assert.Contains("optimal", quiet.Output, StringComparison.Ordinal);
        Assert.Equal(Regex.Count(Tladmm("solve ring.m --verbose --out r.json").Exits(0).Error, "mismatch"), Result().History.Count);
    }

    [Theory]
    [InlineData("--no-finish", 0, OpfStatus.Consensus)]
    [InlineData("--no-finish --max-rounds 2", 1, OpfStatus.Stopped)]
    [InlineData("--method central", 0, OpfStatus.Optimal)]
    public void The_exit_code_follows_the_status(string options, int exit, OpfStatus status)
    {
        var run = Tladmm($"solve ring.m --out r.json {options}").Exits(exit);
        Assert.Equal(status, Result().Status);
        Assert.Equal(exit != 0, run.Output.Contains("no solution", StringComparison.Ordinal));
    }

    [Fact]
    public void An_infeasible_case_exits_with_3_and_every_output_says_so()
    {
        WriteRing("short.m", "50 1 50 12", "50 1 500 12");
        var run = Tladmm("solve short.m --out r.json --out r.html --out tables/").Exits(3);
        Assert.Contains(Result().Message!, run.Output, StringComparison.Ordinal);
        Assert.Contains("no solution", Read("r.html"), StringComparison.Ordinal);
        Assert.Contains(",infeasible,", Read("tables/summary.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_case_without_costs_is_pointed_to_losses()
    {
        Write("free.m", Ring[..Ring.IndexOf("mpc.gencost", StringComparison.Ordinal)]);
        Tladmm("solve free.m").IsRefused("--objective losses");
        Assert.Matches(@"Losses +\S+ MW", Tladmm("solve free.m --objective losses --out r.json").Exits(0).Output);
        Tladmm("check free.m r.json").Exits(0);
    }

    [Fact]
    public void Regions_come_from_a_number_the_areas_or_a_file()
    {
        int[] RegionsFrom(string choice)
        {
            Tladmm($"solve ring.m --regions {choice} --out r.json").Exits(0);
            return [.. Result().Buses.Select(bus => bus.Region)];
        }

        Write("regions.csv", "bus,region\n10,1\n20,1\n30,2\n40,2\n50,2\n60,2\n");
        Assert.Equal(3, RegionsFrom("3").Distinct().Count());
        Assert.Equal([1, 1, 1, 2, 2, 2], RegionsFrom("areas"));
        Assert.Equal([1, 1, 2, 2, 2, 2], RegionsFrom("regions.csv"));
    }

    [Fact]
    public void More_regions_than_buses_are_refused() => Tladmm("solve ring.m --regions 7").IsRefused("7");

    [Fact]
    public void A_setting_that_the_solver_refuses_is_bad_usage() => Tladmm("solve ring.m --regions 1000").IsRefused("1000 regions");

    [Fact]
    public void A_warm_start_saves_work_and_may_replace_its_own_file()
    {
        Tladmm("solve ring.m --out r.json").Exits(0);
        var cold = Result();
        Tladmm("solve ring.m --start r.json --out r.json").Exits(0);
        Assert.Equal(cold.Objective, Result().Objective, 1e-3);
        Assert.InRange(Result().History.Count, 0, cold.History.Count - 1);
    }

    [Theory]
    [InlineData("solve none.m", "none.m")]
    [InlineData("solve cut.m", "cut.m")]
    [InlineData("solve ring.m --start ring.m", "no result file")]
    [InlineData("solve ring.m --regions cut.m", "cut.m")]
    public void Bad_input_leaves_existing_outputs_untouched(string commandLine, string message)
    {
        Write("cut.m", Ring[..200]);
        Write("r.json", "old");
        Tladmm($"{commandLine} --out r.json --out tables/").IsRefused(message);
        Assert.Equal("old", Read("r.json"));
        Assert.Equal(["cut.m", "r.json", "ring.m"], Entries);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string locale)
    {
        string Outputs()
        {
            string summary = Tladmm("solve ring.m --preset TUNED --tolerance 0.001 --out tables/ --out solved.m --out r.HTML").Exits(0).Output;
            return Regex.Replace(summary + Read("tables/buses.csv") + Read("r.HTML"), @"\d+\.\d\d s to", "");
        }

        string expected = Outputs();
        CultureInfo.CurrentCulture = new(locale);
        Assert.Equal(",", NumberFormatInfo.CurrentInfo.NumberDecimalSeparator);
        Assert.Equal(expected, Outputs());
    }

    private OpfResult Result() => ResultFile.Load(PathOf("r.json"));
}
