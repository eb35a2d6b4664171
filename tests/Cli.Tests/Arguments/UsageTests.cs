using System.Text.RegularExpressions;

namespace TwoLevelAdmm.Cli.Tests.Arguments;

public class UsageTests : Workspace
{
    [Theory]
    [InlineData("solve ring.m --regoins 2", "no option '--regoins'. Did you mean '--regions'?")]
    [InlineData("solve --regoins 2 ring.m", "no option '--regoins'. Did you mean '--regions'?")]
    [InlineData("solve --quite", "Did you mean '--quiet'?")]
    [InlineData("solve ring.m --output=x", "no option '--output'. Did you mean '--out'?")]
    [InlineData("solve ring.m -method central", "Did you mean '--method'?")]
    [InlineData("solve ring.m --rounds 5", "Did you mean '--max-rounds'?")]
    [InlineData("solve ring.m --zebra", "no option '--zebra'.\n")]
    [InlineData("solve ring.m --method centrl", "not 'centrl'. Did you mean 'central'?")]
    [InlineData("solve ring.m --regions area", "Did you mean 'areas'?")]
    [InlineData("solve ring.m --regions 0", "--regions takes a whole number of at least 1")]
    [InlineData("solve ring.m --threads -1", "--threads takes a whole number of at least 1, not '-1'.")]
    [InlineData("solve ring.m --tolerance 0,001", "The decimal mark is a point.")]
    [InlineData("solve ring.m --time-limit NaN", "--time-limit takes a number above 0")]
    [InlineData("solve ring.m --outer-growth 0.5", "--outer-growth takes a number of at least 1")]
    [InlineData("solve ring.m --method", "--method needs a value.")]
    [InlineData("solve ring.m --out", "--out needs a value.")]
    [InlineData("solve ring.m --threads 1 --threads 2", "--threads is given more than once.")]
    [InlineData("solve ring.m --quiet --verbose", "not both")]
    [InlineData("solve ring.m extra", "'extra' is one argument too many.")]
    [InlineData("--quiet solve ring.m", "--quiet must come after 'solve'.")]
    [InlineData("slove ring.m", "Did you mean 'solve'?")]
    [InlineData("ring.m", "Did you mean 'tladmm solve ")]
    [InlineData("check ring.m", "'check' needs RESULT.json.")]
    [InlineData("info", "'info' needs CASE.")]
    [InlineData("partition ring.m", "--regions")]
    public void A_mistake_gets_one_message(string commandLine, string message) => Tladmm(commandLine).IsRefused(message);

    [Theory]
    [InlineData("--help", "tladmm check ")]
    [InlineData("solve --help", "tladmm solve ")]
    [InlineData("partition -h", "tladmm partition ")]
    [InlineData("help info", "tladmm info ")]
    public void Help_has_examples(string commandLine, string example) =>
        Assert.Contains(example, Tladmm(commandLine).Exits(0).Output.Split("Examples:")[1], StringComparison.Ordinal);

    [Fact]
    public void No_arguments_give_the_help_as_an_error() => Assert.Contains("Commands:", Tladmm("").Exits(2).Error, StringComparison.Ordinal);

    [Fact]
    public void The_version_is_printed_alone() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Tladmm("--version").Exits(0).Output);

    [Fact]
    public void The_manual_names_every_option()
    {
        string manual = Page("command-line.md");
        Assert.All(App.CreateRoot().Subcommands.SelectMany(command => command.Options), option => Assert.Matches($"`{option.Name}[` ]", manual));
    }

    [Fact]
    public void The_examples_in_the_help_and_the_manual_run()
    {
        Write("grid.m", Ring);
        string[] inManual = [.. Regex.Matches(Page("command-line.md") + Page("results.md"), @"^tladmm ([^#\r\n]+)", RegexOptions.Multiline).Select(line => line.Groups[1].Value)];
        Assert.NotEmpty(inManual);
        CliCommand[] commands = [new SolveCommand(), new PartitionCommand(), new CheckCommand(), new InfoCommand()];
        Assert.All(commands.SelectMany(command => command.Examples).Concat(inManual).Distinct(), example => Tladmm(example).Exits(0));
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", name));
}
