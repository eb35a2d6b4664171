using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cli.Tests.Commands;

/// <summary>Studies from the command line to the outputs, and back through <c>check</c>.</summary>
public class StudyCommandTests : Workspace
{
    public StudyCommandTests()
    {
        Write("list.csv", "name,kind,row\nspare,branch,5\nfeeder,branch,3\ncheap unit,generator,1\n");
        Write("day.csv", "time,load\n06:00,0.7\n12:00,0.9\n18:00,1\n");
    }

    [Fact]
    public void An_insecure_optimum_exits_with_0_and_says_where_it_fails()
    {
        string summary = Tladmm("solve ring.m --contingencies list.csv --threads 1 --out r.json --out r.html --out tables/").Exits(0).Output;
        Assert.Matches("Status +optimal: .*it is insecure", summary);
        Assert.Matches(@"Insecure +cheap unit: [\d.]+ MW short.*\n +Generator row 3 .* is held at", summary);
        Assert.Contains("<strong>cheap unit – Generator 1 at bus 10</strong>", Read("r.html"), StringComparison.Ordinal);
        Assert.Contains("\n\"cheap unit\",,", Read("tables/shortfalls.csv"), StringComparison.Ordinal);

        Assert.Matches("of 3 contingencies checked; [12] not listed", Tladmm("check ring.m r.json --contingencies list.csv").Exits(0).Output);
        Assert.Matches("Redispatch +.* MW at generator row . after '", Tladmm("check ring.m r.json --contingencies list.csv --redispatch 5").Exits(1).Output);
        Assert.Contains("solved with --imbalance-price 2000", Tladmm("check ring.m r.json --contingencies list.csv --imbalance-price 10").Exits(1).Output, StringComparison.Ordinal);
        Tladmm("check ring.m r.json").IsRefused("solved with --contingencies");
        Tladmm("check ring.m r.json --contingencies all").IsRefused("no contingency 'branch 1'");
    }

    [Fact]
    public void The_check_covers_all_states_and_believes_no_claim()
    {
        Tladmm("solve ring.m --contingencies list.csv --all-states --threads 1 --out r.json").Exits(0);
        Assert.Contains("3 of 3 contingencies checked\n", Tladmm("check ring.m r.json --contingencies list.csv").Exits(0).Output, StringComparison.Ordinal);

        var result = ResultFile.Load(PathOf("r.json"));
        OpfResult WithFirst(ContingencyResult state) => result with { Contingencies = [state, .. result.Contingencies.Skip(1)] };
        var first = result.Contingencies[0];
        AssertFails(result with { Secure = true }, "marked secure, but has imbalance");
        AssertFails(WithFirst(first with { Verified = false }), "did not verify every contingency");
        AssertFails(WithFirst(first with { Buses = [first.Buses[0] with { VoltagePu = 1.16 }, .. first.Buses.Skip(1)] }), "0.1 pu at bus 10 after 'spare'");

        void AssertFails(OpfResult changed, string message)
        {
            ResultFile.Save(PathOf("changed.json"), changed);
            Assert.Contains(message, Tladmm("check ring.m changed.json --contingencies list.csv").Exits(1).Output, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_schedule_is_checked_with_its_ramps()
    {
        Assert.Matches("Periods +3, of 3 h", Tladmm("solve ring.m --periods day.csv --ramp 10 --threads 1 --out r.json --out r.html --out tables/").Exits(0).Output);
        Assert.Equal(1 + (3 * 6), File.ReadAllLines(PathOf("tables/buses.csv")).Length);
        Assert.Contains("<h2>Binding limits, in period 18:00</h2>", Read("r.html"), StringComparison.Ordinal);

        Assert.Contains("3 periods checked", Tladmm("check ring.m r.json --periods day.csv --ramp 10").Exits(0).Output, StringComparison.Ordinal);
        Assert.Matches("Ramps +.* MW at generator row . in period 12:00", Tladmm("check ring.m r.json --periods day.csv --ramp 2").Exits(1).Output);
        Tladmm("check ring.m r.json").IsRefused("solved with --periods");
    }

    [Fact]
    public void An_overloaded_network_gets_a_dispatch_and_its_shortfalls()
    {
        WriteRing("heavy.m", "50 1 50 12", "50 1 500 12");
        Assert.Contains("--soft-balance", Tladmm("solve heavy.m --threads 1").Exits(3).Output, StringComparison.Ordinal);

        string summary = Tladmm("solve heavy.m --soft-balance --imbalance-price 500 --threads 1 --out r.json").Exits(0).Output;
        Assert.Matches(@"(?s)out of balance.*Cause +Bus 50 lacks.*is held at.*Shortfall +\d+ MW short.* bus 50", summary);
        Tladmm("check heavy.m r.json --soft-balance --imbalance-price 500").Exits(0);
        Assert.Contains("solved with --soft-balance", Tladmm("check heavy.m r.json").Exits(1).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_starts_are_counted() => Assert.Matches("Starts +3 tried; all ended at the same cost", Tladmm("solve ring.m --starts 3 --threads 1").Exits(0).Output);

    [Fact]
    public void The_result_file_has_the_names_of_the_case()
    {
        Write("named.m", Ring + "mpc.bus_name = {'Dam'; 'b'; 'c'; 'd'; 'e'; 'f'; 'g'};\n");
        Tladmm("solve named.m --threads 1 --out r.json").Exits(0);
        Assert.Matches("\"id\":10,.*,\"name\":\"Dam\"}", Read("r.json"));
    }
}
