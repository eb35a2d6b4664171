using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests;

public class RehearsalTests
{
    /// <summary>Nothing reads its outcome in the program, so a rehearsal that stopped early would only show as a slower start.</summary>
    [Fact]
    public void The_rehearsal_runs_the_solver_to_an_optimum() => Assert.Equal(OpfStatus.Optimal, Rehearsal.Solve().Status);
}
