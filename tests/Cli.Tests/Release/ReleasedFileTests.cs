using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using TwoLevelAdmm.Opf;
using TwoLevelAdmm.Reports;

namespace TwoLevelAdmm.Cli.Tests.Release;

/// <summary>What the release stored opens whole, and what read its outputs can read today's. The cluster's tests cover checkpoints.</summary>
public class ReleasedFileTests : ReleaseWorkspace
{
    private Network Coast => CaseFile.Load(PathOf("coast.m"));

    private OpfResult Result => ResultFile.Load(PathOf("result.json"));

    [Fact]
    public void A_result_opens_whole()
    {
        ResultFile.Save(PathOf("again.json"), Result);
        AssertHolds(Read("result.json"), Read("again.json"));
        Assert.Equal(Result.Objective, Result.Cost);
        Assert.True(SolutionCheck.IsFeasible(Coast, Result));
    }

    [Fact]
    public void A_solved_case_opens_as_its_network()
    {
        var solved = CaseFile.Load(PathOf("solved.m"));
        Assert.Equal(Coast.Buses.Select(bus => bus with { AngleDeg = 0 }), solved.Buses.Select(bus => bus with { AngleDeg = 0 }));
        Assert.Equal(Coast.Generators.Select(unit => unit with { Cost = null }), solved.Generators.Select(unit => unit with { Cost = null }));
        Assert.Equal(Coast.Branches, solved.Branches);
        Assert.Equal(Coast.DcLines, solved.DcLines);
    }

    [Fact]
    public void The_tables_keep_their_rows_and_their_columns_keep_their_places()
    {
        CsvTables.Save(PathOf("again"), Coast, Result);
        Assert.All(Directory.GetFiles(PathOf("tables")), table =>
        {
            var (then, now) = (File.ReadAllLines(table), File.ReadAllLines(PathOf("again/" + Path.GetFileName(table))));
            Assert.Equal(then.Length, now.Length);
            Assert.All(then.Zip(now), rows => Assert.StartsWith(rows.First + ",", rows.Second + ",", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void The_report_keeps_its_format_its_sections_and_its_figures()
    {
        static HashSet<string> Content(string html) => [.. Regex.Matches(html, "report format \\d+|<h2>.*?</h2>|<dt>.*?</dt>|<td>[-.\\d%]+</td>").Select(match => match.Value)];
        HtmlReport.Save(PathOf("again.html"), Coast, Result);
        Assert.Superset(Content(Read("report.html")), Content(Read("again.html")));
    }

    [Fact]
    public void The_facts_of_a_case_keep_their_keys() => AssertHolds(Read("info.json"), Tladmm("info coast.m --json").Exits(0).Output);

    [Fact]
    public async Task A_split_runs_to_the_stored_optimum()
    {
        string address;
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            address = free.LocalEndpoint.ToString()!;
        }

        using var agent = Start($"agent parts/region-1.json parts/region-2.json --coordinator {address} --share --out parts/ --threads 1 --quiet");
        try
        {
            await Task.Run(() => Tladmm($"coordinate parts/layout.json --listen {address} --out gathered.json --wait 120 --checkpoint-every 10").Exits(0));
        }
        finally
        {
            agent.Kill();
            await agent.WaitForExitAsync();
        }

        Tladmm("check coast.m gathered.json").Exits(0);
        Assert.Equal(Result.Objective, ResultFile.Load(PathOf("gathered.json")).Objective, 1e-6 * Result.Objective);
    }

    /// <summary>Asserts that today's JSON has every value of the stored one, in its place. It may have more keys.</summary>
    private static void AssertHolds(string stored, string today)
    {
        using JsonDocument then = JsonDocument.Parse(stored), now = JsonDocument.Parse(today);
        Assert.Empty(Leaves(then.RootElement, "").Except(Leaves(now.RootElement, "")));
    }

    private static IEnumerable<string> Leaves(JsonElement element, string path) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().SelectMany(member => Leaves(member.Value, $"{path}/{member.Name}")),
        JsonValueKind.Array => element.EnumerateArray().SelectMany((entry, index) => Leaves(entry, $"{path}/{index}")).Append($"{path} has {element.GetArrayLength()}"),
        _ => [$"{path} = {element.GetRawText()}"],
    };
}
