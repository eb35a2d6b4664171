using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>A network with its result, and the names that the report gives its equipment.</summary>
internal sealed class SolvedNetwork(Network network, OpfResult result)
{
    private const int LongestName = 60;

    private readonly MatchedResult _matched = new(network, result);

    public Network Network => network;

    public OpfResult Result => result;

    public List<(Bus Bus, BusResult Solved)> Buses => _matched.Buses;

    public List<(Generator Unit, GeneratorResult Solved)> Units => _matched.Units;

    public List<(DcLine Link, DcLineResult Solved)> DcLines => _matched.DcLines;

    public List<(Branch Branch, BranchResult Solved)> Branches { get; } = [.. result.Branches.Select(solved => (network.Branches[solved.Row - 1], solved))];

    /// <summary>The ends of every branch and DC line, as places in <see cref="Buses"/>.</summary>
    public IEnumerable<(int From, int To)> Links => result.Branches.Select(line => (_matched.PlaceOf(line.From), _matched.PlaceOf(line.To)))
        .Concat(result.DcLines.Select(link => (_matched.PlaceOf(link.From), _matched.PlaceOf(link.To))));

    /// <summary>The apparent power at the more loaded end.</summary>
    public static double FlowMva(BranchResult line) => Math.Max(double.Hypot(line.FromMw, line.FromMvar), double.Hypot(line.ToMw, line.ToMvar));

    public BusResult BusAt(int id) => Buses[_matched.PlaceOf(id)].Solved;

    /// <summary>A bus's number, with its name if it has one.</summary>
    public string Label(int busId) => Buses[_matched.PlaceOf(busId)].Bus.Name?.Trim() switch
    {
        null or "" => $"{busId}",
        { Length: > LongestName } name => $"{busId} ({name[..LongestName]}…)",
        var name => $"{busId} ({name})",
    };

    public string Label(BranchResult line) => $"Branch {line.Row}, bus {Label(line.From)} to {Label(line.To)}";
}
