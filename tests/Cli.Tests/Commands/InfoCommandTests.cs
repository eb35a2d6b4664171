using System.Text.Json;

namespace TwoLevelAdmm.Cli.Tests.Commands;

public class InfoCommandTests : Workspace
{
    [Fact]
    public void Json_counts_what_is_in_service()
    {
        using var json = JsonDocument.Parse(Tladmm("info ring.m --json").Exits(0).Output);
        string[] keys = ["format", "buses", "busRows", "generators", "branches", "islands", "areas", "loadMw", "loadMvar", "capacityMw"];
        Assert.Equal([1, 6, 7, 2, 8, 1, 2, 145.5, 36, 320], keys.Select(key => json.RootElement.GetProperty(key).GetDouble()));
    }

    [Fact]
    public void Text_tells_what_is_left_out() => Assert.Matches("Buses +6, and 1 out of service", Tladmm("info ring.m").Exits(0).Output);

    [Fact]
    public void An_unlimited_unit_leaves_the_json_valid()
    {
        WriteRing("open.m", "100 1 120", "100 1 Inf");
        using var json = JsonDocument.Parse(Tladmm("info open.m --json").Exits(0).Output);
        Assert.Equal(JsonValueKind.Null, json.RootElement.GetProperty("capacityMw").ValueKind);
    }
}
