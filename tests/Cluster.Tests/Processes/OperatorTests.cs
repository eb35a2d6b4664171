using System.Globalization;

namespace TwoLevelAdmm.Cluster.Tests;

public sealed class OperatorTests : Workspace
{
    [CaseTheory]
    [InlineData("pglib_opf_case73_ieee_rts")]
    [InlineData("case_ACTIVSg2000")]
    public void Three_operators_with_their_own_files_reach_the_optimum_of_the_whole_network(string name)
    {
        var whole = CaseFile.Load(PublicCases.Case(name));
        int[] areas = [.. whole.Buses.Select(bus => bus.Area).Distinct().Order()];
        var operators = new Operators(whole, bus => name == "case_ACTIVSg2000" ? Array.IndexOf(areas, bus.Area) % 3 : (bus.Id / 100) - 1);
        operators.SaveTies(PathOf("ties.csv"));
        Save("north.m", operators.Cases[0]);
        RawWriter.Save(operators.Cases[1], PathOf("east.raw"), PathOf("costs.csv"));
        Save("south.m", operators.Cases[2]);
        var address = Child.FreeAddress();
        Child[] agents =
        [
            Agent("north.m --name north --out north.json --out solved.m --out north.html --out tables/"),
            Agent("east.raw --name east --costs costs.csv --out east.json"),
            Agent("south.m --name south"),
        ];
        var expected = OpfSolver.Solve(whole, new() { Threads = 1 });

        Tladmm($"coordinate ties.csv --listen {address} --out result.json").Exits(0);

        Array.ForEach(agents, agent => agent.Exits(0).Says("The solution was not gathered."));
        var result = ResultFile.Load(PathOf("result.json"));
        Assert.Equal((OpfStatus.Optimal, 0), (result.Status, result.Buses.Count));
        Assert.Equal(expected.Objective, result.Objective, 1e-7 * expected.Objective);

        // Put back together, the three results solve the whole case.
        OpfResult[] parts = [.. ((string[])["north.json", "east.json", "South.result.json"]).Select(file => ResultFile.Load(PathOf(file)))];
        var buses = Array.ConvertAll(parts, part => part.Buses.ToDictionary(bus => bus.Id));
        var units = Array.ConvertAll(parts, part => new Queue<GeneratorResult>(part.Generators));
        var joined = expected with
        {
            Buses = [.. expected.Buses.Select(bus => buses[operators.Owner(bus.Id)][operators.Number(bus.Id)] with { Id = bus.Id })],
            Generators = [.. expected.Generators.Select(unit => units[operators.Owner(unit.Bus)].Dequeue() with { Row = unit.Row, Bus = unit.Bus })],
        };
        Assert.True(SolutionCheck.IsFeasible(whole, joined));
        Assert.Equal(operators.Cases[0].Branches.Count, CaseFile.Load(PathOf("solved.m")).Branches.Count);
        Assert.Equal(parts[0].Branches.Count + 1, File.ReadAllLines(PathOf("tables/branches.csv")).Length);
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"{parts[0].Buses.Count} buses"), File.ReadAllText(PathOf("north.html")), StringComparison.Ordinal);

        Child Agent(string arguments) => Tladmm($"agent {arguments} --ties ties.csv --coordinator {address} --threads 1");

        void Save(string file, Network network)
        {
            using var stream = File.Create(PathOf(file));
            CaseFile.Write(stream, network);
        }
    }
}
