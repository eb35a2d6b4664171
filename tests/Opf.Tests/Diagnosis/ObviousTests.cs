using System.Globalization;
using static TwoLevelAdmm.Opf.Tests.Infeasibility.TwoBuses;

namespace TwoLevelAdmm.Opf.Tests.Infeasibility;

public class ObviousTests
{
    private static readonly Network Apart = With(line: Line with { InService = false });

    [Fact]
    public void Too_little_generation_is_stated_in_any_locale()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("", false) { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            Assert.Equal(["The load is 12.4 MW, but generation can give only 10.0 MW."], Obvious(With(Load with { LoadMw = 12.368 }, Unit with { MaxMw = 10 })));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_small_shortfall_gets_the_digits_to_show_it() =>
        Assert.Equal(["The load is 80.0 MW, but generation can give only 79.996 MW."], Obvious(With(unit: Unit with { MaxMw = 79.996 })));

    [Fact]
    public void An_island_without_generation_is_named() =>
        Assert.Equal(["At bus 2, which no branch reaches, the load is 80.0 MW, but there is no generator in service."], Obvious(Apart));

    [Fact]
    public void A_surplus_is_certain_only_without_losses()
    {
        var mustRun = Unit with { MinMw = 81 };
        Assert.Equal(["The load is 80.0 MW, but generation must give at least 81.0 MW."], Obvious(With(unit: mustRun, line: Line with { ResistancePu = 0 })));
        Assert.Empty(Obvious(With(unit: mustRun)));
    }

    [Fact]
    public void A_reactive_shortfall_allows_for_charging_and_series_capacitors()
    {
        var load = Load with { LoadMvar = 110 };
        Assert.Equal(["The reactive load is 110.0 MVAr, but generation can give only 100.0 MVAr."], Obvious(With(load)));
        Assert.Empty(Obvious(With(load, line: Line with { ChargingPu = 0.09 })));
        Assert.Empty(Obvious(With(load, line: Line with { ReactancePu = -0.05 })));
    }

    [Fact]
    public void Whatever_could_make_up_the_load_prevents_a_proof()
    {
        var small = Unit with { MaxMw = 79 };
        Assert.Empty(Obvious(With(unit: small, line: Line with { ResistancePu = -0.02 })));
        Assert.Empty(Obvious(With(Load with { ShuntMw = -0.9 }, small)));
        Assert.Empty(Obvious(With(Load with { LoadMw = 70, ShuntMw = 10 }, small)));
        Assert.Empty(Obvious(With() with { Generators = [Unit, new(2) { MinMw = -500, MaxMw = 0 }] }));
        Assert.Empty(Obvious(With(unit: small) with { DcLines = [new(1, 2) { MinMw = -50, LossFactor = 0.1 }] }));
    }

    [Fact]
    public void DC_lines_count_for_each_island_and_for_the_islands_together()
    {
        Assert.Empty(Obvious(Apart with { DcLines = [new(1, 2) { MaxMw = 100 }] }));
        Assert.EndsWith("generation and DC lines can give only 71.0 MW.", Assert.Single(Obvious(Apart with { DcLines = [new(1, 2) { MaxMw = 80, LossFactor = 0.1, LossMw = 1 }] })));
        Assert.Equal(
            ["The load is 80.0 MW, but generation and DC lines can give only 60.0 MW."],
            Obvious(Apart with { Generators = [Unit with { MaxMw = 60 }], DcLines = [new(1, 2) { MaxMw = 100 }] }));
    }

    [Fact]
    public void The_ten_worst_come_first_and_the_rest_are_counted()
    {
        var causes = Obvious(new() { Buses = [.. Enumerable.Range(1, 14).Select(id => new Bus(id) { LoadMw = id })] });
        Assert.Equal(11, causes.Count);
        Assert.StartsWith("At bus 14,", causes[0]);
        Assert.Equal("And 4 more, no worse than these.", causes[^1]);
    }

    private static IReadOnlyList<string> Obvious(Network network) => Diagnosis.Obvious(Grid.Of(network));
}
