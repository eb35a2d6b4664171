using static System.FormattableString;

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>A network as three operators would hold it: each numbers its buses from 1, and has its own power base and reference.</summary>
internal sealed class Operators
{
    public static readonly string[] Names = ["North", "East", "South"];

    private static readonly double[] Bases = [100, 50, 1000];

    private readonly Dictionary<int, (int Owner, int Number)> _buses = [];

    public Operators(Network whole, Func<Bus, int> ownerOf)
    {
        int[] counts = new int[Names.Length];
        foreach (var bus in whole.Buses)
        {
            _buses[bus.Id] = (ownerOf(bus), ++counts[ownerOf(bus)]);
        }

        Cases = [.. Names.Select((_, owner) => CaseOf(whole, owner))];
        Ties = [.. whole.Branches.Where(branch => branch.InService && Owner(branch.From) != Owner(branch.To)).Select(tie => Row(tie, 100 / whole.BaseMva))];
    }

    public static string Header => "from_region,from_bus,to_region,to_bus,r,x,b,rating_mva,tap,shift_deg,angle_min_deg,angle_max_deg";

    public Network[] Cases { get; }

    public string[] Ties { get; }

    public int Owner(int bus) => _buses[bus].Owner;

    public int Number(int bus) => _buses[bus].Number;

    public void SaveTies(string path, Func<string[], IEnumerable<string>>? change = null) => File.WriteAllLines(path, [Header, .. change?.Invoke(Ties) ?? Ties]);

    private static string Cell(double limit) => double.IsFinite(limit) ? Invariant($"{limit}") : "";

    private string Row(Branch tie, double ratio) =>
        Invariant($"{Names[Owner(tie.From)]},{Number(tie.From)},{Names[Owner(tie.To)]},{Number(tie.To)},{tie.ResistancePu * ratio},{tie.ReactancePu * ratio},{tie.ChargingPu / ratio},")
        + Invariant($"{Cell(tie.RatingMva)},{tie.TapRatio},{tie.ShiftDeg},{Cell(tie.MinAngleDeg)},{Cell(tie.MaxAngleDeg)}");

    private Network CaseOf(Network whole, int owner)
    {
        double ratio = Bases[owner] / whole.BaseMva;
        int reference = whole.Generators.First(unit => unit.InService && Owner(unit.Bus) == owner).Bus;
        return new()
        {
            Name = Names[owner],
            BaseMva = Bases[owner],
            Buses = [.. whole.Buses.Where(bus => Owner(bus.Id) == owner).Select(bus => bus with { Id = Number(bus.Id), IsReference = bus.Id == reference, AngleDeg = 10 * owner })],
            Generators = [.. whole.Generators.Where(unit => Owner(unit.Bus) == owner).Select(unit => unit with { Bus = Number(unit.Bus) })],
            Branches = [.. whole.Branches.Where(branch => Owner(branch.From) == owner && Owner(branch.To) == owner).Select(branch => branch with
            {
                From = Number(branch.From),
                To = Number(branch.To),
                ResistancePu = branch.ResistancePu * ratio,
                ReactancePu = branch.ReactancePu * ratio,
                ChargingPu = branch.ChargingPu / ratio,
            })],
        };
    }
}
