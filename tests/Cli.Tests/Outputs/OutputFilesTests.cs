using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests.Outputs;

public class OutputFilesTests : Workspace
{
    [Theory]
    [InlineData("none/r.json", "there is no folder")]
    [InlineData("none/tables/", "there is no folder")]
    [InlineData("ring.m/", "it is a file")]
    [InlineData("r.txt", "must end in .json, .m or .html")]
    [InlineData("ring.m", "it is an input")]
    [InlineData("taken.json", "it is a folder")]
    [InlineData("taken.json/../ring.m", "it is an input")]
    public void A_path_that_cannot_be_written_is_found_before_the_solve(string path, string message)
    {
        Directory.CreateDirectory(PathOf("taken.json"));
        Tladmm($"solve ring.m --out good.json --out {path}").IsRefused(message);
        Assert.Equal(["ring.m", "taken.json"], Entries);
    }

    [Fact]
    public void A_name_that_is_too_long_is_found_before_the_solve() => Tladmm($"solve ring.m --out {new string('n', 300)}.json").IsRefused("cannot be written");

    [Fact]
    public void Tables_may_not_replace_the_region_file()
    {
        Write("buses.csv", "10,1\n");
        Tladmm("solve ring.m --regions buses.csv --out ./").IsRefused("it is an input");
    }

    [Fact]
    public void Files_may_go_into_the_folder_of_tables_and_nothing_else_is_left()
    {
        Tladmm("solve ring.m --out run/r.json --out run/").Exits(0);
        Assert.Equal(["branches.csv", "buses.csv", "dclines.csv", "generators.csv", "history.csv", "r.json", "ring.m", "run", "summary.csv"], Entries);
    }

    [Fact]
    public void A_solved_case_reads_back_whatever_its_file_is_called()
    {
        Tladmm("solve ring.m --out 2nd-run.m --out r.json").Exits(0);
        Tladmm("check 2nd-run.m r.json").Exits(0);
    }

    [Fact]
    public void An_output_that_fails_late_does_not_cost_the_others()
    {
        Tladmm("solve ring.m --method central --out r.json").Exits(0);
        Directory.CreateDirectory(PathOf("gone"));
        var files = new OutputFiles([PathOf("gone/a.json"), PathOf("b.json")], []);
        Directory.Delete(PathOf("gone"));

        using var error = new StringWriter();
        Assert.False(files.Write(ResultFile.Load(PathOf("r.json")), CaseDocument.Load(PathOf("ring.m")), new(TextWriter.Null, error)));
        Assert.Contains("a.json could not be written", error.ToString(), StringComparison.Ordinal);
        Assert.Equal(Read("r.json"), Read("b.json"));
    }
}
