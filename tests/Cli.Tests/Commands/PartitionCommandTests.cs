namespace TwoLevelAdmm.Cli.Tests.Commands;

public class PartitionCommandTests : Workspace
{
    [Fact]
    public void The_two_triangles_are_found_and_written()
    {
        var run = Tladmm("partition ring.m --regions 2 --unweighted --max-size 3 --out regions.csv").Exits(0);
        Assert.Matches(@"Tie-lines +2\nBalance +1\.000", run.Output);
        Assert.Matches(@"^bus,region\n10,([12])\n20,\1\n30,\1\n40,(?!\1)([12])\n50,\2\n60,\2\n$", Read("regions.csv"));
    }

    [Theory]
    [InlineData("--regions 7 --out regions.csv", "7")]
    [InlineData("--regions 2 --max-size 2 --out regions.csv", "2")]
    [InlineData("--regions 2 --out ring.m", "ends in .csv")]
    [InlineData("--regions 2 --out none/regions.csv", "cannot be written")]
    public void An_impossible_request_writes_nothing(string options, string message)
    {
        Tladmm($"partition ring.m {options}").IsRefused(message);
        Assert.Equal(["ring.m"], Entries);
    }
}
