using System.Text;

// Several tests start four processes each, and together they would starve a small machine.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>A temporary folder, and the processes started in it, which end with the test.</summary>
public abstract class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tladmm-");
    private readonly List<Child> _children = [];

    protected static Network Sample { get; } = SampleNetwork.Create();

    /// <summary>The sample with all that a region file must carry: DC lines across and within areas, every kind of cost, and equipment out of service.</summary>
    protected static Network Varied { get; } = Sample with
    {
        Buses = [.. Sample.Buses.Reverse(), new(9000) { InService = false }],
        Generators =
        [
            new(101) { InService = false },
            .. Sample.Generators,
            new(205) { MaxMw = 90, Cost = CostCurve.PiecewiseLinear((0, 0), (40, 800), (90, 2600)), ReactiveCost = CostCurve.Polynomial(0.01, 0, 0), Capability = new(0, -40, 40, 90, -20, 20) },
        ],
        DcLines =
        [
            new(103, 304) { MaxMw = 120, MinFromMvar = -30, MaxFromMvar = 30, MinToMvar = -20, MaxToMvar = 20, LossMw = 1, LossFactor = 0.02, Cost = CostCurve.Polynomial(1.5, 0) },
            new(402, 406) { MinMw = -40, MaxMw = 40 },
        ],
    };

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Compares all that a result file holds but the times. Its numbers have full precision, so equal text means equal bits.</summary>
    protected static void AssertSame(OpfResult expected, OpfResult actual)
    {
        Assert.NotEmpty(expected.Buses);
        Assert.Equal(Text(expected), Text(actual));

        static string Text(OpfResult result)
        {
            using var stream = new MemoryStream();
            ResultFile.Write(stream, result with { ReadSeconds = 0, SolveSeconds = 0 });
            return Encoding.UTF8.GetString(stream.ToArray());
        }
    }

    protected string PathOf(string name) => Path.Join(_folder.FullName, name);

    protected string[] FilesLike(string pattern) => [.. _folder.EnumerateFiles(pattern, SearchOption.AllDirectories).Select(file => file.Name).Order(StringComparer.Ordinal)];

    /// <summary>Splits a network into the workspace, and returns what one process makes of the same regions.</summary>
    protected OpfResult Split(Network network, OpfOptions options)
    {
        NetworkSplit.Of(network, options.Regions).Save(_folder.FullName);
        return OpfSolver.Solve(network, options);
    }

    /// <summary>Starts the real program.</summary>
    private protected Child Tladmm(string commandLine, string? programFolder = null) => Start(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [Path.Join(programFolder ?? AppContext.BaseDirectory, "tladmm.dll"), .. commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    private protected Child Start(string program, params string[] arguments)
    {
        _children.Add(new(program, arguments, _folder.FullName));
        return _children[^1];
    }
}
