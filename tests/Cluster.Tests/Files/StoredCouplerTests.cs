namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>
/// A split with a reactance of 1e-5 and a piecewise-linear cost in one region, and checkpoints of format 1, as the first
/// release wrote them. That format has no variables for couplers. The files are never made again.
/// </summary>
public sealed class StoredCouplerTests : Workspace
{
    [Fact]
    public void Stored_checkpoints_resume_their_run()
    {
        foreach (string file in Directory.GetFiles(Path.Join(AppContext.BaseDirectory, "Files", "StoredWithCoupler")))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }

        using var cluster = new MemoryCluster(PathOf(""));
        cluster.Start([1, 2]);
        List<OpfIteration> steps = [];

        var resumed = cluster.Run(new() { Finish = false, Tolerance = 0.0001 }, new Watcher(steps.Add));
        var optimum = cluster.Run(new());

        Assert.Equal((3, OpfStatus.Consensus, OpfStatus.Optimal), (steps[0].Inner, resumed.Status, optimum.Status));
        Assert.Equal(optimum.Objective, resumed.Objective, optimum.Objective * 0.001);
    }
}
