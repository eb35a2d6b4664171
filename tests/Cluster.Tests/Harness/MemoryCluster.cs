using System.Collections.Concurrent;
using TwoLevelAdmm.Nlp;

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>Real agents and a real coordinator in this process, joined by calls that a test can disturb.</summary>
internal sealed class MemoryCluster(string folder) : IMembers, IDisposable
{
    private readonly ConcurrentDictionary<string, Agent> _agents = [];
    private int _started;

    public Func<Agent, Order, Task<Answer>> OnOrder { get; set; } = (agent, order) => agent.Carry(order);

    public Action<IAgent, MailBag> OnMail { get; set; } = (agent, mail) => agent.Deliver(mail);

    public Action<IAgent, Attachment> OnAttach { get; set; } = (agent, attachment) => agent.Attach(attachment);

    public CoordinatorOptions Options { get; set; } = new() { Patience = Child.Patience };

    public ConcurrentQueue<string> Log { get; } = [];

    public ConcurrentQueue<string> AgentLog { get; } = [];

    public IReadOnlyList<string> Agents => [.. _agents.Keys.Order(StringComparer.Ordinal)];

    public string Self => "hub";

    public MutualTls? Tls => null;

    /// <summary>Starts an agent for these regions, counted from 1, and returns its address.</summary>
    public string Start(int[] regions, bool shares = true, string subfolder = "", bool admmOnly = false)
    {
        var options = new AgentOptions { ShareResult = shares, Threads = 2, AdmmOnly = admmOnly, Log = AgentLog.Enqueue };
        return Start(new SplitRegions(HostedRegion.Load([.. regions.Select(region => Path.Join(folder, subfolder, $"region-{region}.json"))], options), options), options);
    }

    /// <summary>Starts an agent for an operator's own case.</summary>
    public string Start(Network network, string name, string ties = "ties.csv", bool shares = false)
    {
        var options = new AgentOptions { ShareResult = shares, Threads = 1, Log = AgentLog.Enqueue };
        return Start(new OwnCase(network, name, Path.Join(folder, ties), options), options);
    }

    public Task<bool> IsCoordinating(string address) => Task.FromResult(address == Self);

    public void Kill(string address)
    {
        Assert.True(_agents.TryRemove(address, out var agent));
        agent.Dispose();
    }

    public Dismissal DismissalOf(string address) => _agents[address].Endings.TryRead(out var ending) ? ending.Dismissal : throw new InvalidOperationException("It was not dismissed.");

    public OpfResult Run(OpfOptions options, IProgress<OpfIteration>? progress = null, CancellationToken cancellationToken = default)
    {
        var layout = Layout.Load(Path.Join(folder, File.Exists(Path.Join(folder, "ties.csv")) ? "ties.csv" : LayoutFile.Name));
        var cluster = Options with { Log = Log.Enqueue };
        var run = new ClusterRun(layout, () => this, new(options), cluster) { Checkpoints = new(folder, layout, options, cluster) };
        return run.Run(progress, new Deadline(null, cancellationToken));
    }

    public IAgent Reach(string address) => new Link(this, address);

    public void Dispose() => _agents.Keys.ToList().ForEach(Kill);

    private string Start(IHolding holding, AgentOptions options)
    {
        string address = $"host{++_started}";
        _agents[address] = new(holding, options) { Members = this };
        return address;
    }

    private sealed class Link(MemoryCluster cluster, string address) : IAgent
    {
        private Agent Target => cluster._agents[address];

        public Task<Reception> Describe(Warrant warrant) => Task.Run(() => Target.Describe(warrant));

        public Task Attach(Attachment attachment) => Task.Run(() => cluster.OnAttach(Target, attachment));

        public Task<Answer> Carry(Order order) => Task.Run(() => cluster.OnOrder(Target, order));

        public Task Deliver(MailBag mail) => Task.Run(() => cluster.OnMail(Target, mail));

        public Task Dismiss(Dismissal dismissal) => Task.Run(() => Target.Dismiss(dismissal));
    }
}
