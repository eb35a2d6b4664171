namespace TwoLevelAdmm.Admm.Tests;

/// <summary>Short ways to run the solver and to watch it.</summary>
internal static class Runs
{
    public static Network Sample { get; } = SampleNetwork.Create();

    public static OpfOptions Central { get; } = new() { Method = OpfMethod.Central };

    /// <summary>One thread, since the tests themselves run side by side.</summary>
    public static OpfOptions Regional { get; } = new() { Threads = 1 };

    public static OpfOptions ByArea { get; } = Regional with { Regions = RegionChoice.Areas };

    public static OpfOptions Of(bool central) => central ? Central : ByArea;

    /// <summary>Solves with a hook that runs after every exchange between the coordinator and the regions.</summary>
    public static OpfResult Watched(Network network, OpfOptions options, Action<Step, IPartNetwork, Region[]> after) =>
        new OpfSolver(new RegionalRun(new(options)) { Intercept = (inner, regions) => new Tap(inner, step => after(step, inner, regions)) }).Next(network);

    public static byte[] Bytes(OpfResult result)
    {
        using var stream = new MemoryStream();
        ResultFile.Write(stream, result with { SolveSeconds = 0 });
        return stream.ToArray();
    }

    public static Network WithBus(this Network network, int id, Func<Bus, Bus> change) => network with { Buses = [.. network.Buses.Select(bus => bus.Id == id ? change(bus) : bus)] };

    public static Network WithBranch(this Network network, int row, Func<Branch, Branch> change) =>
        network with { Branches = [.. network.Branches.Select((branch, k) => k + 1 == row ? change(branch) : branch)] };

    public static Network WithUnit(this Network network, int row, Func<Generator, Generator> change) =>
        network with { Generators = [.. network.Generators.Select((unit, k) => k + 1 == row ? change(unit) : unit)] };

    public static Network Loaded(this Network network, double factor) =>
        network with { Buses = [.. network.Buses.Select(bus => bus with { LoadMw = factor * bus.LoadMw, LoadMvar = factor * bus.LoadMvar })] };

    public static void AssertSameOptimum(OpfResult expected, OpfResult actual)
    {
        Assert.Equal((OpfStatus.Optimal, OpfStatus.Optimal), (expected.Status, actual.Status));
        Assert.Equal(expected.Objective, actual.Objective, 1e-7 * Math.Abs(expected.Objective));
    }

    private sealed class Tap(IPartNetwork inner, Action<Step> after) : IPartNetwork
    {
        public IReadOnlyList<Message> Requests => inner.Requests;

        public IReadOnlyList<Message> Replies => inner.Replies;

        public void Exchange(Step step)
        {
            inner.Exchange(step);
            after(step);
        }
    }
}

internal sealed class Listener(Action<OpfIteration> heard) : IProgress<OpfIteration>
{
    public void Report(OpfIteration value) => heard(value);
}
