namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>
/// Files of format 1, as the first release wrote them: a split, and the checkpoints of a run with <c>--no-finish</c>
/// that was stopped after one round. They are never made again.
/// </summary>
public sealed class StoredFormatTests : Workspace
{
    public StoredFormatTests()
    {
        foreach (string file in Directory.GetFiles(Path.Join(AppContext.BaseDirectory, "Files", "Stored")))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }
    }

    [Theory]
    [InlineData("region-1.json")]
    [InlineData("region-2.json")]
    public void A_stored_region_is_written_again_as_it_was(string name) =>
        AssertRewritten(name, (stream, text) => RegionDataFile.Write(stream, RegionDataFile.Read(text, name)));

    [Fact]
    public void A_stored_layout_is_written_again_as_it_was() =>
        AssertRewritten(LayoutFile.Name, (stream, text) => LayoutFile.Write(stream, LayoutFile.Read(text, LayoutFile.Name)));

    [Fact]
    public void Stored_checkpoints_resume_their_run()
    {
        using var cluster = new MemoryCluster(PathOf(""));
        cluster.Start([1, 2]);
        List<OpfIteration> steps = [];

        var resumed = cluster.Run(new() { Finish = false }, new Watcher(steps.Add));
        var optimum = cluster.Run(new());

        Assert.Equal((2, OpfStatus.Consensus, OpfStatus.Optimal), (steps[0].Inner, resumed.Status, optimum.Status));
        Assert.Equal(optimum.Objective, resumed.Objective, optimum.Objective * 0.01);
    }

    [Fact]
    public void A_checkpoint_of_another_format_is_not_read()
    {
        byte[] bytes = File.ReadAllBytes(PathOf("region-1.a.checkpoint"));
        bytes[8] = 99;
        File.WriteAllBytes(PathOf("later.checkpoint"), bytes);
        var later = new CheckpointFile(PathOf("later.checkpoint"), File.ReadAllBytes(PathOf("region-1.json")));
        Assert.Contains("another version", Assert.Throws<InputException>(() => later.Read(FirstCheckpointFormat.OfCoordinator)).Message, StringComparison.Ordinal);
    }

    private void AssertRewritten(string name, Action<Stream, byte[]> rewrite)
    {
        byte[] text = File.ReadAllBytes(PathOf(name));
        using var stream = new MemoryStream();
        rewrite(stream, text);
        Assert.Equal(text, stream.ToArray());
    }
}
