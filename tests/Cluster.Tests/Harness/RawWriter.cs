using static System.FormattableString;

namespace TwoLevelAdmm.Cluster.Tests;

/// <summary>Writes a network as a PSS/E file of version 33, and its polynomial costs as a table. Angle limits are left out.</summary>
internal static class RawWriter
{
    public static void Save(Network network, string casePath, string costsPath)
    {
        var units = network.Generators.Select((unit, k) => (Unit: unit, Id: network.Generators.Take(k + 1).Count(other => other.Bus == unit.Bus))).ToList();
        var branches = network.Branches.GroupBy(branch => (Math.Min(branch.From, branch.To), Math.Max(branch.From, branch.To)))
            .SelectMany(parallel => parallel.Select((branch, k) => (Branch: branch, Circuit: k + 1))).ToLookup(each => each.Branch is { TapRatio: 1, ShiftDeg: 0 });
        IEnumerable<string>[] sections =
        [
            network.Buses.Select(bus => Invariant($"{bus.Id},'B{bus.Id}',230,{(bus.IsReference ? 3 : 1)},1,1,1,1,{bus.AngleDeg},{bus.MaxVoltagePu},{bus.MinVoltagePu},{bus.MaxVoltagePu},{bus.MinVoltagePu}")),
            network.Buses.Select(bus => Invariant($"{bus.Id},'1',1,1,1,{bus.LoadMw},{bus.LoadMvar},0,0,0,0,1,1,0")),
            network.Buses.Select(bus => Invariant($"{bus.Id},'1',1,{bus.ShuntMw},{bus.ShuntMvar}")),
            units.Select(each => Unit(each.Unit, each.Id)),
            branches[true].Select(each => Line(each.Branch, each.Circuit)),
            branches[false].Select(each => Transformer(each.Branch, each.Circuit)),
        ];
        File.WriteAllLines(casePath, [Invariant($"0,{network.BaseMva},33,0,0,60"), network.Name, "", .. sections.SelectMany(section => section.Append("0 /")), "Q"]);
        File.WriteAllLines(costsPath, ["bus,id,c2,c1,c0", .. units.Select(each => Invariant($"{each.Unit.Bus},{each.Id},{string.Join(',', Coefficients(each.Unit))}"))]);
    }

    private static IEnumerable<string> Coefficients(Generator unit) => ((double[])[0, 0, 0, .. unit.Cost!.Coefficients]).TakeLast(3).Select(value => Invariant($"{value}"));

    private static string Unit(Generator unit, int id) =>
        Invariant($"{unit.Bus},'{id}',0,0,{unit.MaxMvar},{unit.MinMvar},1,0,100,0,1,0,0,1,{(unit.InService ? 1 : 0)},100,{unit.MaxMw},{unit.MinMw}");

    private static string Line(Branch line, int circuit) =>
        Invariant($"{line.From},{line.To},'{circuit}',{line.ResistancePu},{line.ReactancePu},{line.ChargingPu},{Ratings(line)},0,0,0,0,{(line.InService ? 1 : 0)}");

    private static string Transformer(Branch branch, int circuit) => string.Join(
        '\n',
        Invariant($"{branch.From},{branch.To},0,'{circuit}',1,1,1,0,0,2,'',{(branch.InService ? 1 : 0)}"),
        Invariant($"{branch.ResistancePu},{branch.ReactancePu},100"),
        Invariant($"{branch.TapRatio},0,{branch.ShiftDeg},{Ratings(branch)},0,0,1.1,0.9,1.1,0.9,33,0,0,0"),
        "1,0");

    private static string Ratings(Branch branch) => Invariant($"{(double.IsFinite(branch.RatingMva) ? branch.RatingMva : 0)},0,0");
}
