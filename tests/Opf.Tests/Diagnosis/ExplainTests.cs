using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf.Tests.Bound;
using static TwoLevelAdmm.Opf.Tests.Infeasibility.TwoBuses;

namespace TwoLevelAdmm.Opf.Tests.Infeasibility;

public class ExplainTests
{
    private static readonly Network Overloaded = With(line: Line with { RatingMva = 50 });

    [Fact]
    public void An_overloaded_line_is_named_with_its_excess() =>
        Assert.Equal("Branch row 1 (bus 1 to 2) would have to carry 80.1 MVA, 30.1 MVA above its rating of 50.0 MVA.", Explain(Overloaded)[0]);

    [Fact]
    public void A_line_between_regions_is_a_tie_line_and_the_full_unit_behind_it_follows()
    {
        var network = Overloaded with { Generators = [Unit, Unit with { Bus = 2, MaxMw = 10 }] };
        var point = LocalOptimum.Of(network);
        var causes = Diagnosis.Explain(Grid.Of(network), point with { Buses = [.. point.Buses.Select(bus => bus with { Region = bus.Id + 2 })] }, new(null, default));
        Assert.StartsWith("The tie-line in branch row 1 (bus 1 in region 3 to bus 2 in region 4) would have to carry 70.", causes[0]);
        Assert.Equal("Generator row 2 (at bus 2) is held at its maximum of 10.0 MW; relaxing that would help too.", causes[1]);
    }

    [Fact]
    public void A_must_run_surplus_names_the_unit() =>
        Assert.Equal("Generator row 1 (at bus 1) would have to give 80.1 MW, 39.9 MW below its minimum of 120.0 MW.", Explain(With(unit: Unit with { MinMw = 120 }))[0]);

    [Fact]
    public void An_angle_limit_is_named() =>
        Assert.Equal("Branch row 1 (bus 1 to 2) would have to span 1.9°, 0.9° above its upper angle limit of 1.0°.", Explain(With(line: Line with { MaxAngleDeg = 1 }))[0]);

    [Fact]
    public void A_reactive_shortage_names_the_unit() =>
        Assert.Matches(@"^Generator row 1 \(at bus 1\) would have to give 33\.\d MVAr, 3\.\d MVAr above its maximum of 30\.0 MVAr", Explain(With(Load with { LoadMvar = 30 }, Unit with { MaxMvar = 30 }))[0]);

    [Fact]
    public void A_capability_curve_is_a_reactive_limit() =>
        Assert.EndsWith("above its maximum of 19.9 MVAr.", Explain(With(Load with { LoadMvar = 30 }, Unit with { Capability = new(0, -100, 100, 100, -10, 0) }))[0]);

    [Fact]
    public void A_sagging_bus_is_blamed_and_not_the_set_point_that_feeds_it()
    {
        var causes = Explain(With(Load with { MinVoltagePu = 0.98, LoadMvar = 60 }, source: Source with { MinVoltagePu = 1, MaxVoltagePu = 1 }));
        Assert.Equal("Bus 2 would have to run at 0.967 pu, 0.013 pu below its minimum voltage of 0.98 pu.", causes[0]);
        Assert.StartsWith("Bus 1 is held at its maximum voltage", causes[1]);
    }

    [Fact]
    public void A_full_DC_line_is_named()
    {
        var network = With(line: Line with { InService = false }) with { DcLines = [new(1, 2) { MaxMw = 60 }] };
        Assert.Equal("DC line row 1 (bus 1 to 2) would have to carry 80.0 MW, 20.0 MW above its maximum of 60.0 MW.", Explain(network)[0]);
    }

    [Fact]
    public void Load_is_shed_only_when_no_limit_can_give_way()
    {
        var causes = Explain(With(line: Line with { ReactancePu = 5 }, source: Source with { MinVoltagePu = 1, MaxVoltagePu = 1 }));
        Assert.StartsWith("Bus 2 lacks", causes[0]);
    }

    [Fact]
    public void The_causes_do_not_depend_on_the_power_base()
    {
        var line = Overloaded.Branches[0];
        Assert.Equal(Explain(Overloaded), Explain(With(line: line with { ResistancePu = line.ResistancePu / 100, ReactancePu = line.ReactancePu / 100 }) with { BaseMva = 1 }));
    }

    [Fact]
    public void With_no_time_left_the_points_own_violations_are_given()
    {
        var causes = Diagnosis.Explain(Grid.Of(Overloaded), LocalOptimum.Of(With()), new Deadline(null, new(canceled: true)));
        Assert.StartsWith("Branch row 1 (bus 1 to 2) would have to carry 80.1 MVA", causes[0]);
    }

    [Fact]
    public void There_is_a_sentence_even_without_a_point_or_a_fault()
    {
        Assert.StartsWith("No point within all limits", Assert.Single(Diagnosis.Explain(Grid.Of(Overloaded), new(), new(null, new(canceled: true)))));
        Assert.StartsWith("The network may be feasible", Assert.Single(Diagnosis.Explain(Grid.Of(With()), new(), new(null, default))));
    }

    [CaseFact]
    public void Every_infeasible_MATPOWER_case_gets_a_limit_and_an_amount()
    {
        var names = File.ReadLines(PublicCases.PathOf("matpower", "expected.tsv")).Select(line => line.Split('\t')).Where(row => row[4] == "infeasible").Select(row => row[0]).ToList();
        Assert.Equal(12, names.Count);
        Assert.All(names.Append("case145"), name => Assert.Contains(" would have to ", Explain(CaseFile.Load(PublicCases.Case(name)))[0]));
    }

    private static IReadOnlyList<string> Explain(Network network)
    {
        var point = LocalOptimum.Of(network);
        Assert.NotEqual(OpfStatus.Optimal, point.Status);
        return Diagnosis.Explain(Grid.Of(network), point, new(null, default));
    }
}
