namespace TwoLevelAdmm.Cli.Tests.Arguments;

public class StudyOptionTests : Workspace
{
    [Theory]
    [InlineData("solve ring.m --imbalance-price 500", "--imbalance-price means nothing without --soft-balance or --contingencies.")]
    [InlineData("solve ring.m --redispatch 5", "--redispatch means nothing without --contingencies.")]
    [InlineData("solve ring.m --all-states", "--all-states means nothing without --contingencies.")]
    [InlineData("solve ring.m --ramp 5 --contingencies all", "--ramp means nothing without --periods.")]
    [InlineData("check ring.m r.json --ramp 5", "--ramp means nothing without --periods.")]
    [InlineData("solve ring.m --contingencies branch", "Did you mean 'branches'?")]
    [InlineData("solve ring.m --contingencies all --redispatch -1", "--redispatch takes a number of at least 0")]
    [InlineData("solve ring.m --soft-balance --imbalance-price 0", "--imbalance-price takes a number above 0")]
    [InlineData("solve ring.m --starts 0", "--starts takes a whole number of at least 1")]
    public void A_mistake_gets_one_message(string commandLine, string message) => Tladmm(commandLine).IsRefused(message);

    [Theory]
    [InlineData("contingencies")]
    [InlineData("periods")]
    public void Tables_may_not_replace_a_list_or_a_profile(string option)
    {
        Write(option + ".csv", "mine");
        Tladmm($"solve ring.m --{option} {option}.csv --out ./").IsRefused("it is an input");
        Assert.Equal("mine", Read(option + ".csv"));
    }
}
