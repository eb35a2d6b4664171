using System.Text;

namespace TwoLevelAdmm.Cli.Tests.Progress;

public class ProgressDisplayTests
{
    [Fact]
    public void A_pipe_gets_a_plain_line_for_each_stage_but_not_for_each_round()
    {
        using var error = new StringWriter();
        using (var display = ProgressDisplay.Start(new(TextWriter.Null, error), Verbosity.Normal, CancellationToken.None)!)
        {
            for (int round = 1; round <= 1000; round++)
            {
                display.Report(new() { Inner = round });
            }

            display.Report(new() { Inner = 1000, Finish = 1 });
        }

        string[] lines = error.ToString().TrimEnd().Split(Environment.NewLine);
        Assert.InRange(lines.Length, 2, 100);
        Assert.Contains("ADMM round 1 ", lines[0], StringComparison.Ordinal);
        Assert.Contains("Newton step 1 ", lines[^1], StringComparison.Ordinal);
        Assert.DoesNotContain(string.Concat(lines), char.IsControl);
    }

    [Fact]
    public void A_pass_over_the_contingencies_shows_its_start_and_its_end_but_not_each_one()
    {
        using var error = new StringWriter();
        using (var display = ProgressDisplay.Start(new(TextWriter.Null, error), Verbosity.Verbose, CancellationToken.None)!)
        {
            for (int done = 0; done <= 12_000; done++)
            {
                display.Report(new() { Finish = 9, ContingenciesDone = done, ContingenciesLeft = 12_000 - done });
            }
        }

        string[] lines = error.ToString().TrimEnd().Split(Environment.NewLine);
        Assert.InRange(lines.Length, 2, 100);
        Assert.EndsWith(" 0 done, 12000 left", lines[0], StringComparison.Ordinal);
        Assert.EndsWith(" 12000 done, 0 left", lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_terminal_shows_the_latest_round_and_then_that_the_run_is_stopping()
    {
        using var screen = new Screen();
        using var stopping = new CancellationTokenSource();
        using var display = ProgressDisplay.Start(new(TextWriter.Null, screen, IsInteractive: true), Verbosity.Normal, stopping.Token)!;
        display.Report(new() { Inner = 42 });
        Assert.True(screen.WaitFor("ADMM round 42"));
        stopping.Cancel();
        Assert.True(screen.WaitFor("Stopping."));
    }

    private sealed class Screen : TextWriter
    {
        private volatile string _shown = "";

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => _shown += value;

        public bool WaitFor(string text) => SpinWait.SpinUntil(() => _shown.Contains(text, StringComparison.Ordinal), TimeSpan.FromSeconds(30));
    }
}
