using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>Finds the rows, from 1, of branches and units that a file names by their buses and identifiers.</summary>
internal sealed class EquipmentIndex
{
    /// <summary>How many identifiers a message lists.</summary>
    private const int Listed = 8;

    private readonly Network _network;
    private readonly HashSet<int> _starPoints;
    private readonly Dictionary<int, bool> _isLive = [];
    private readonly ILookup<int, int> _branchesAt;
    private readonly ILookup<(int, int), int> _branchesBetween;
    private readonly ILookup<int, int> _unitsAt;

    public EquipmentIndex(Network network)
    {
        _network = network;
        _starPoints = [.. network.Buses.Where(bus => bus.IsStarPoint).Select(bus => bus.Id)];
        foreach (var bus in network.Buses)
        {
            _isLive[bus.Id] = bus.InService;
        }

        var branches = network.Branches.Select((branch, k) => (branch.From, branch.To, Row: k + 1)).ToArray();
        _branchesAt = branches.SelectMany(branch => new[] { (Bus: branch.From, branch.Row), (Bus: branch.To, branch.Row) }).ToLookup(end => end.Bus, end => end.Row);
        _branchesBetween = branches.ToLookup(branch => Pair(branch.From, branch.To), branch => branch.Row);
        _unitsAt = Enumerable.Range(1, network.Generators.Count).ToLookup(row => network.Generators[row - 1].Bus);
    }

    public bool IsLive(Branch branch) => branch.InService && _isLive.GetValueOrDefault(branch.From) && _isLive.GetValueOrDefault(branch.To);

    public bool IsLive(Generator unit) => unit.InService && _isLive.GetValueOrDefault(unit.Bus);

    public IEnumerable<int> BranchesAt(int bus, int line) => _isLive.ContainsKey(bus) ? _branchesAt[bus] : throw new ContentException($"{_network.Name} has no bus {bus}.", line);

    public IEnumerable<int> UnitsAt(int bus) => _unitsAt[bus];

    /// <summary>The ends may come in either order. An empty circuit stands for the only one.</summary>
    public int Branch(int from, int to, string circuit, int line) =>
        Choose(_branchesBetween[Pair(from, to)], row => _network.Branches[row - 1].Circuit, circuit, $"branch between buses {from} and {to}", "circuit", line);

    /// <summary>An empty identifier stands for the only unit at the bus.</summary>
    public int Unit(int bus, string id, int line) => Choose(_unitsAt[bus], row => _network.Generators[row - 1].UnitId, id, $"unit at bus {bus}", "id", line);

    /// <summary>The branches from these buses, in their order, to the star point of a three-winding transformer.</summary>
    public int[] Windings(int[] buses, string circuit, int line)
    {
        var firsts = _branchesAt[buses[0]].Where(row => _network.Branches[row - 1].To is int star && _starPoints.Contains(star) && Array.TrueForAll(buses, bus => _branchesBetween.Contains(Pair(bus, star))));
        int first = Choose(firsts, row => _network.Branches[row - 1].Circuit, circuit, $"three-winding transformer between buses {buses[0]}, {buses[1]} and {buses[2]}", "circuit", line);
        return [.. buses.Select(bus => _branchesBetween[Pair(bus, _network.Branches[first - 1].To)].First())];
    }

    private static (int, int) Pair(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    /// <summary>Spreadsheets turn 01 into 1, so equal numbers match where no text does.</summary>
    private int Choose(IEnumerable<int> rows, Func<int, string?> idOf, string wanted, FormattableString what, string idName, int line)
    {
        var items = rows.Select((row, k) => (Row: row, Id: idOf(row) ?? (k + 1).ToString(CultureInfo.InvariantCulture))).ToList();
        var found = items.FindAll(item => wanted.Length == 0 || item.Id.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (found.Count == 0 && TableNumbers.Whole(wanted) is int number)
        {
            found = items.FindAll(item => TableNumbers.Whole(item.Id) == number);
        }

        if (found is [var only])
        {
            return only.Row;
        }

        string ids = string.Join(", ", items.Take(Listed).Select(item => $"'{ContentException.Excerpt(item.Id)}'")) + (items.Count > Listed ? ", ..." : "");
        throw items.Count == 0 ? new ContentException($"{_network.Name} has no {what}.", line)
            : found.Count == 0 ? new($"{_network.Name} has no {what} with {idName} '{ContentException.Excerpt(wanted)}', only {ids}.", line)
            : new($"{_network.Name} has more than one {what}. Tell them apart by {idName}: {ids}.", line);
    }
}
