namespace TwoLevelAdmm.Admm.Tests;

public class WorkerPoolTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(3, 7)]
    [InlineData(8, 2)]
    public void Every_job_runs_once_in_every_batch_also_after_the_helpers_slept(int threads, int jobs)
    {
        int[] runs = new int[jobs];
        using var pool = new WorkerPool(threads, jobs);

        for (int batch = 1; batch <= 500; batch++)
        {
            Thread.Sleep(batch % 100 == 0 ? 30 : 0);
            pool.Run(job => runs[job]++);
            Assert.All(runs, count => Assert.Equal(batch, count));
        }
    }

    [Fact]
    public void The_first_jobs_failure_reaches_the_caller()
    {
        using var pool = new WorkerPool(2, 6);

        Assert.Equal(3, Assert.Throws<ArgumentOutOfRangeException>(() => pool.Run(job => ArgumentOutOfRangeException.ThrowIfGreaterThan(job, 2))).ActualValue);
    }
}
