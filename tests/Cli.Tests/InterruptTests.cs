using System.Diagnostics;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests;

public class InterruptTests : Workspace
{
    // SIGTERM takes the same path as Ctrl-C, and unlike SIGINT is not ignored by the children of a background job.
    [Fact]
    public async Task A_signal_ends_the_run_and_the_last_iterate_is_written_as_no_solution()
    {
        using var program = Start("solve --no-finish --tolerance 1e-30 --max-rounds 100000000 --time-limit 60 --out r.json");
        Assert.Contains("ADMM round", await program.StandardError.ReadLineAsync(), StringComparison.Ordinal);
        using var signal = Process.Start("sh", ["-c", FormattableString.Invariant($"kill -TERM {program.Id}")]);
        string summary = await program.StandardOutput.ReadToEndAsync();
        await program.WaitForExitAsync();

        var result = ResultFile.Load(PathOf("r.json"));
        Assert.Equal((1, OpfStatus.Stopped), (program.ExitCode, result.Status));
        Assert.DoesNotContain("limit", result.Message, StringComparison.Ordinal);
        Assert.Contains("no solution", summary, StringComparison.Ordinal);
        Assert.NotEmpty(result.Buses);
    }
}
