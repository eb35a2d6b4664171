using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A network with one state of its result.</summary>
internal sealed class SolvedNetwork(Network network, StateResult state)
{
    private readonly MatchedResult _matched = new(network, state, default, where: null);

    public Network Network => network;

    public StateResult State => state;

    /// <summary>What is in service. Its buses are those of <see cref="Buses"/>, in their order.</summary>
    public Grid Grid { get; } = Grid.Of(network);

    public Labels Labels { get; } = new(network);

    public List<(Bus Bus, BusResult Solved)> Buses => _matched.Buses;

    public List<(Generator Unit, GeneratorResult Solved)> Units => _matched.Units;

    public IEnumerable<(Branch Branch, BranchResult Solved)> Branches => state.Branches.Select(solved => (network.Branches[solved.Row - 1], solved));

    /// <summary>The ends of everything that joins two buses, as places in <see cref="Buses"/>.</summary>
    public IEnumerable<(int From, int To)> Links => Equipment.LinksOf(Grid).Select(link => (link.From, link.To));

    /// <summary>The apparent power at the more loaded end.</summary>
    public static double FlowMva(BranchResult line) => Math.Max(double.Hypot(line.FromMw, line.FromMvar), double.Hypot(line.ToMw, line.ToMvar));

    public BusResult BusAt(int id) => Buses[_matched.PlaceOf(id)].Solved;
}
