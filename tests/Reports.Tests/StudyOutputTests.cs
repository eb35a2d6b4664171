using System.Globalization;
using System.Text.RegularExpressions;
using TwoLevelAdmm.Opf;
using static TwoLevelAdmm.Reports.Tests.MadeUp;

namespace TwoLevelAdmm.Reports.Tests;

/// <summary>What the summary, the tables and the report say of starts, shortfalls, contingencies and periods.</summary>
public class StudyOutputTests
{
    [Fact]
    public void The_summary_of_contingencies_says_what_security_costs_and_where_it_fails() => AssertSummaryHas(
        Secured(9),
        "Cost: 1100.00 $/h",
        "Objective: 15100.00 $/h with that price",
        "Secure: no: imbalance is left after 2 of 9 contingencies, and 1 not verified",
        "Security: costs 100.00 $/h (10.00%) over the plain optimum of 1000.00 $/h; 2 contingencies bind",
        "Binding: outage 6: 6 $/h",
        "Insecure: outage 7: 7 MW short at bus 2 (star point T1)",
        ":   outage cause.",
        ": and 1 more",
        "Cut off: outage 8: 8 MW of load",
        "Unverified: outage 9");

    [Fact]
    public void An_unverified_contingency_is_never_called_secure()
    {
        AssertSummaryHas(Secured(2), "Secure: not known: 1 of 2 contingencies not verified");
        Assert.EndsWith("; it is not known to be secure", Headline.Verdict(Secured(2) with { ImbalanceMw = 0 }), StringComparison.Ordinal);
    }

    [Fact]
    public void A_stopped_run_claims_no_more_than_it_verified() => AssertSummaryHas(
        Secured(2) with { Status = OpfStatus.Stopped, ImbalanceMw = 0 }, "Imbalance: none in the states that were verified", "Security: its cost is not known without an optimum");

    [Fact]
    public void Star_points_are_counted_apart_from_buses() => Assert.StartsWith("1 bus and 1 star point, 2 generators", Headline.Size(Base, new(Pair)), StringComparison.Ordinal);

    [Fact]
    public void The_summary_of_a_schedule_weighs_each_period_by_its_hours() => AssertSummaryHas(
        Scheduled(4),
        "Cost: 1100.00 $",
        "Periods: 4, of 2 h in all",
        "Load: from 81 MW to 84 MW in period t4",
        "Prices: from 20 to 2000.00 $/MWh at bus 2 (star point T1) in period t3",
        "Ramps: bind 2 times, on 1 unit",
        "Storage: 10 MWh charged, 8 MWh discharged",
        "Shortfall: period t3: 4 MW short at bus 2 (star point T1)");

    [Theory]
    [InlineData(new[] { 1100, 1000, double.NaN }, "3 tried; the dearest ended 100.00 $/h (10.00%) above the best; 1 found no solution")]
    [InlineData(new[] { 1000, 1000.000001 }, "2 tried; all ended at the same cost")]
    public void The_summary_says_how_the_starts_differed(double[] objectives, string line) => AssertSummaryHas(Base with { StartObjectives = objectives }, "Starts: " + line);

    [Fact]
    public void A_soft_result_lists_its_shortfalls_with_the_limits_behind_them()
    {
        var result = Base with { ImbalancePrice = 2000, ImbalanceMw = 12, Buses = ShortAtSecondBus(12), Causes = ["A full line."] };
        AssertSummaryHas(result, "Shortfall: 12 MW short at bus 2 (star point T1)");
        Assert.Equal("contingency,period,bus,name,shortMw,shortMvar\n,,2,\"T1\",12,0\n", Written.Table("shortfalls.csv", Pair, result));
        Assert.Equal("contingency,period,cause\n,,\"A full line.\"\n", Written.Table("causes.csv", Pair, result));
        Assert.Matches(@"(?s)verdict optimal reserved.*<h2>Shortfalls</h2>.*<td>Bus 2 \(star point T1\)</td><td>12\.000</td><td>80\.000</td>.*<li>A full line", Written.Report(Pair, result));
    }

    [Fact]
    public void The_tables_of_contingencies_have_a_row_for_each()
    {
        Assert.Equal(
            """
            name,verified,binding,imbalanceMw,lostLoadMw,securityCost
            "outage 1",true,false,0,0,0
            "outage 2",true,true,0,0,2
            "outage 3",true,false,3,0,0
            "outage 4",false,false,,4,0

            """,
            Written.Table("contingencies.csv", Pair, Secured(4)));
        Assert.EndsWith("\n\"outage 3\",,2,\"T1\",3,0\n", Written.Table("shortfalls.csv", Pair, Secured(4)), StringComparison.Ordinal);
        Assert.Matches(",angleDeg,cost,imbalanceMw,imbalancePrice,secure,plainObjective,starts\n.*,1100,7,2000,false,1000,1\n", Written.Table("summary.csv", Pair, Secured(4)));
    }

    [Theory]
    [InlineData("buses.csv", "muVmMax,name,shortMw,shortMvar,kind,period,label", "2,1,1,0,2000,0,0,0,\"T1\",4,0,\"star point\",3,\"t3\"", 8)]
    [InlineData("generators.csv", "muQMax,muRampDown,muRampUp,unitId,period,label", "1,1,60,0,0,0,0,0,0,5,\"G1\",2,\"t2\"", 8)]
    [InlineData("branches.csv", "muAngleMax,circuit,period,label", "1,1,2,0,0,0,0,0,0,0,0,\"B\",4,\"t4\"", 4)]
    [InlineData("storage.csv", "row,bus,chargeMw,dischargeMw,pMw,qMvar,energyMwh,energyValue,period,label", "1,1,0,8,0,0,20,0,2,\"t2\"", 4)]
    [InlineData("periods.csv", "period,label,hours,cost,loadMw,imbalanceMw", "3,\"t3\",0.5,1003,83,4", 4)]
    [InlineData("shortfalls.csv", "shortMvar", ",3,2,\"T1\",4,0", 1)]
    public void The_tables_of_a_schedule_have_a_period_column(string table, string lastHeadings, string row, int rows)
    {
        string[] lines = Written.Table(table, Pair, Scheduled(4)).TrimEnd().Split('\n');
        Assert.Contains(table, CsvTables.FileNamesOf(Scheduled(4)));
        Assert.EndsWith(lastHeadings, lines[0], StringComparison.Ordinal);
        Assert.Contains(row, lines);
        Assert.Equal(rows, lines.Length - 1);
    }

    [Fact]
    public void A_table_left_by_another_study_is_emptied_but_a_file_of_the_user_is_not()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string PathOf(string name) => Path.Join(folder.FullName, name);
            File.WriteAllText(PathOf("periods.csv"), "hour,load\n1,0.8\n");
            CsvTables.Save(folder.FullName, Pair, Secured(4));
            CsvTables.Save(folder.FullName, Pair, Base);
            Assert.Single(File.ReadAllLines(PathOf("contingencies.csv")));
            Assert.Equal("hour,load\n1,0.8\n", File.ReadAllText(PathOf("periods.csv")));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public void The_report_names_what_a_contingency_loses_as_the_file_does()
    {
        var study = new OpfStudy { Contingencies = [new("outage 2") { Branches = [1], Generators = [1] }] };
        Assert.Contains(
            "<td>outage 2 – Branch 1, bus 1 (Quay) to 2 (star point T1), circuit B; Generator 1 at bus 1 (Quay), unit G1</td>",
            Written.Report(Pair, Secured(4), study),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Twelve_thousand_contingencies_make_a_short_report()
    {
        string html = Written.Report(Pair, Secured(12_000));
        Assert.InRange(html.Length, 1, 100_000);
        Assert.Superset(
            new HashSet<string> { "What security costs", "Imbalance left", "All insecure contingencies", "Insecure: 10 of 3000", "Binding: 10 of 3000", "Cutting off load: 10 of 3000", "Not verified: 1" },
            Headings(html));
        Assert.Contains("<strong>outage 11999</strong>: 11999 MW short", html, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    [InlineData(8760)]
    public void A_schedule_of_any_length_makes_a_short_report(int periods)
    {
        string html = Written.Report(Pair, Scheduled(periods));
        Assert.InRange(html.Length, 1, 300_000);
        Assert.Superset(
            new HashSet<string> { "Load", "Cost", "Prices", "The units that move most", "Stored energy", "Value of stored energy", $"Binding limits, in period t{Math.Min(periods, 3)}" },
            Headings(html));
        Assert.Equal(periods == 8760, html.Contains("the mean of 24 periods", StringComparison.Ordinal));
        Assert.Distinct(Regex.Matches(html, " id=\"(.*?)\"").Select(id => id.Groups[1].Value));
        Assert.DoesNotMatch("NaN|xception", html);
    }

    [Fact]
    public void Names_of_contingencies_and_periods_stay_text()
    {
        const string Hostile = "=<script>\" onload=\"\u0001x^{_{\U0001F600";
        Assert.All([Secured(60, Hostile), Scheduled(4, Hostile)], result => Assert.DoesNotMatch("<script|\" onload|xception", Written.Report(Pair, result)));
        Assert.Contains("\n\"'=<script>\"\" onload", Written.Table("contingencies.csv", Pair, Secured(1, Hostile)), StringComparison.Ordinal);
        Assert.Contains(",\"'=<script>", Written.Table("buses.csv", Pair, Scheduled(1, Hostile)), StringComparison.Ordinal);
    }

    private static HashSet<string> Headings(string html) => [.. Regex.Matches(html, "<h[23]>(.*?)</h").Select(heading => heading.Groups[1].Value)];

    private static void AssertSummaryHas(OpfResult result, params string[] lines)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var rows = Headline.Rows(result, new(Pair)).Concat(StudyRows.Worst(result, new(Pair), mostStates: 1, mostCauses: 1));
        Assert.Superset(lines.ToHashSet(), rows.Select(row => $"{row.Label}: {row.Value}").ToHashSet());
    }
}
