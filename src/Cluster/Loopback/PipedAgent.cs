using System.Net;
using System.Runtime.InteropServices;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>
/// An agent in a child process, or a worker if it is given no region. It gets its region files through standard input, so that none is left on disk, and
/// ends when that pipe closes, which the system sees to however the parent ends.
/// </summary>
internal static class PipedAgent
{
    /// <summary>The parent's side: writes what <see cref="Run"/> reads.</summary>
    public static void Brief(Stream pipe, int coordinatorPort, string clusterName, int threads, IReadOnlyList<RegionData> regions, OpfResult? start)
    {
        var writer = new BinaryWriter(pipe);
        writer.Write(coordinatorPort);
        writer.Write(clusterName);
        writer.Write(threads);
        writer.Write(regions.Count);
        foreach (var region in regions)
        {
            WriteFile(stream => RegionDataFile.Write(stream, region));
        }

        WriteFile(start is null ? _ => { } : stream => ResultFile.Write(stream, start));
        writer.Flush();

        void WriteFile(Action<Stream> write)
        {
            using var file = new MemoryStream();
            write(file);
            writer.Write((int)file.Length);
            file.WriteTo(pipe);
        }
    }

    /// <summary>Serves runs until the pipe closes. The caller should then end the process.</summary>
    public static void Run(Stream pipe)
    {
        // Ctrl-C reaches the whole process group, and the parent still needs its agents to fetch the last iterate.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        var reader = new BinaryReader(pipe);
        var options = new AgentOptions
        {
            Coordinator = new(IPAddress.Loopback, reader.ReadInt32()),
            ClusterName = reader.ReadString(),
            Threads = reader.ReadInt32(),
            ShareResult = true,
            IsSupervised = true,
        };
        HostedRegion[] regions = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => new HostedRegion(RegionDataFile.Read(ReadFile(), "a piped region")))];
        var earlier = ReadFile() is { Length: > 0 } start ? EarlierResult.Of(ResultFile.Read(new MemoryStream(start), "a piped result"), regions[0].Data.Grid) : null;

        var serving = Task.Run(() => regions is []
            ? WorkerService.Serve(new() { Coordinator = options.Coordinator, ClusterName = options.ClusterName, Threads = options.Threads, Stay = true, IsSupervised = true }, CancellationToken.None)
            : AgentService.Serve(new(new SplitRegions(regions, options), options) { Earlier = earlier }, new(options with { Stay = true }), null, CancellationToken.None));
        Task.WhenAny(serving, Task.Factory.StartNew(pipe.ReadByte, TaskCreationOptions.LongRunning)).Result.GetAwaiter().GetResult();

        byte[] ReadFile() => reader.ReadBytes(reader.ReadInt32());
    }
}
