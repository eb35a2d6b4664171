using static TwoLevelAdmm.Admm.Tests.Runs;
using static TwoLevelAdmm.Admm.Tests.Studies;

namespace TwoLevelAdmm.Admm.Tests;

public class SecureDispatchTests
{
    private static readonly OpfStudy FirstLine = new() { Contingencies = [new("line") { Branches = [1] }] };

    /// <summary>The sample's tie-lines, a plant's transformer, and a plant.</summary>
    private static readonly OpfStudy OfSample = new()
    {
        Contingencies = [.. Contingency.EachBranch(Sample).TakeLast(8), new("transformer") { Branches = [11] }, new("plant") { Generators = [7] }],
        RedispatchPercent = 8,
    };

    [Theory]
    [MemberData(nameof(Mixes), MemberType = typeof(Studies))]
    public void The_base_flow_is_the_surviving_rating_plus_the_redispatch(string mix)
    {
        var result = Solve(TwoLines, FirstLine, mix);

        var line = Assert.Single(result.Contingencies);
        Assert.Equal((OpfStatus.Optimal, true, true, true), (result.Status, result.Secure, line.Verified, line.Binding));
        Assert.Equal(mix == "rounds first", result.Iterations.Inner > 0);
        Assert.Equal(120, result.Generators[0].Mw, 1e-3);
        Assert.Equal(100, line.Generators[0].Mw, 1e-3);
        Assert.Equal(1500, result.PlainObjective!.Value, 1e-3);
        Assert.Equal(2700, result.Objective, 0.01);
        Assert.Equal(1200, line.SecurityCost, 0.01);
        Assert.Equal(50, result.Buses[1].Price, 1e-3);
        Assert.Equal(40, line.Generators[0].RampDownMultiplier + line.Generators[1].RampUpMultiplier, 1e-3);
    }

    [Fact]
    public void Emergency_ratings_and_the_units_own_limits_hold_after_an_outage()
    {
        var network = TwoLines.WithBranch(2, branch => branch with { EmergencyRatingMva = 125 }).WithUnit(2, unit => unit with { RedispatchMw = 5 });

        Assert.Equal(130, Solve(network, FirstLine).Generators[0].Mw, 1e-3);
        Assert.Equal(127, Solve(network, FirstLine with { RedispatchPercent = 1 }).Generators[0].Mw, 1e-3);
        Assert.Equal(125, Solve(network, FirstLine with { RedispatchPercent = 0 }).Generators[0].Mw, 1e-3);
    }

    [Fact]
    public void An_outage_that_no_dispatch_survives_is_optimal_but_insecure_and_says_why()
    {
        var result = Solve(TwoLines.WithUnit(2, unit => unit with { MaxMw = 30 }), FirstLine with { RedispatchPercent = 100 });

        var line = Assert.Single(result.Contingencies);
        Assert.Equal((OpfStatus.Optimal, false, false), (result.Status, result.Secure, line.Binding));
        Assert.Equal(20, line.Buses[1].ShortMw, 1e-3);
        Assert.Equal(1500 + (2000 * 20), result.Objective, 1.0);
        Assert.Contains(line.Causes, cause => cause.Contains("Branch row 2", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_piece_that_is_cut_off_leaves_with_its_load_and_units(bool withReference)
    {
        var network = TwoLines with
        {
            Buses = [new(1) { IsReference = !withReference }, new(2) { LoadMw = 50 }, new(3) { LoadMw = 12, IsReference = withReference }],
            Generators = [.. TwoLines.Generators, new(3) { MaxMw = 5, Cost = CostCurve.Polynomial(1, 0) }],
            Branches = [.. TwoLines.Branches, new(2, 3) { ReactancePu = 0.5, ChargingPu = 0.1 }],
        };

        var result = Solve(network, new() { Contingencies = [new("spur") { Branches = [3] }] }, options: Regional with { AllStates = true });

        var spur = Assert.Single(result.Contingencies);
        Assert.Equal((OpfStatus.Optimal, true, 12), (result.Status, result.Secure, spur.LostLoadMw));
        Assert.Equal([1, 2], spur.Buses.Select(bus => bus.Id));
        Assert.Equal(50, spur.Generators.Sum(unit => unit.Mw), 1e-3);
    }

    [Fact]
    public void The_loss_of_a_breaker_is_secured_like_that_of_a_line()
    {
        var network = TwoLines with { Branches = [new(1, 2) { RatingMva = 200 }, TwoLines.Branches[1]] };

        Assert.Equal(2700, Solve(network, FirstLine).Objective, 0.01);
    }

    [Fact]
    public void With_priced_imbalance_a_short_base_state_is_secured_too()
    {
        var result = Solve(TwoLines.Loaded(3), FirstLine with { SoftBalance = true, RedispatchPercent = 100 });

        Assert.Equal((OpfStatus.Optimal, false), (result.Status, result.Secure));
        Assert.Equal(50 + 150, result.ImbalanceMw, 0.01);
        Assert.NotEmpty(result.Causes);
    }

    [Fact]
    public void An_infeasible_base_state_verifies_nothing()
    {
        var result = Solve(TwoLines.Loaded(3), FirstLine);

        Assert.Equal((OpfStatus.Infeasible, false, false), (result.Status, result.Secure, result.Contingencies[0].Verified));
    }

    [Fact]
    public void An_empty_list_gives_the_plain_result() => Assert.Equal(Bytes(OpfSolver.Solve(Sample, Regional)), Bytes(Solve(Sample, new() { Contingencies = [] })));

    [Fact]
    public void The_result_is_the_same_on_one_thread_and_two() =>
        Assert.Equal(Bytes(Solve(Sample, OfSample)), Bytes(Solve(Sample, OfSample, options: new() { Threads = 2 })));

    [Fact]
    public void Only_states_that_matter_are_listed_unless_all_are_asked_for()
    {
        var (some, all) = (Solve(Sample, OfSample), Solve(Sample, OfSample, options: Regional with { AllStates = true }));

        Assert.Equal(some.Objective, all.Objective, 1e-6);
        Assert.Contains(some.Contingencies, state => state.Binding);
        Assert.Contains(some.Contingencies, state => state.Buses.Count == 0);
        Assert.All(some.Contingencies, state => Assert.Equal(state.Binding || state.ImbalanceMw > 0, state.Buses.Count > 0));
        Assert.All(all.Contingencies, state => Assert.NotEmpty(state.Buses));
        Assert.Equal(some.Cost - some.PlainObjective!.Value, some.Contingencies.Sum(state => state.SecurityCost), 0.01);
    }

    [Theory]
    [InlineData(102)]
    [InlineData(325)]
    public void Base_prices_agree_with_a_difference_in_load(int id)
    {
        const double StepMw = 0.05;

        double price = Solve(Sample, OfSample).Buses.Single(bus => bus.Id == id).Price;

        Assert.Equal((At(StepMw) - At(-StepMw)) / (2 * StepMw), price, 0.05);

        double At(double change) => Solve(Sample.WithBus(id, bus => bus with { LoadMw = bus.LoadMw + change }), OfSample).Objective;
    }

    [Fact]
    public void A_contingency_that_pulls_weakly_moves_the_dispatch_by_its_tolls()
    {
        // After the outage the town's voltage limits its load, and the dispatch moves that voltage a little.
        var network = new Network
        {
            Buses = [new(1) { IsReference = true }, new(2) { LoadMw = 150 }, new(3) { LoadMw = 60, MinVoltagePu = 1 }],
            Generators = [new(1) { MaxMw = 300, Cost = CostCurve.Polynomial(0.01, 10, 0) }, new(2) { MaxMw = 300, MinMvar = 0, MaxMvar = 0, Cost = CostCurve.Polynomial(0.01, 12, 0) }],
            Branches = [new(1, 2) { ResistancePu = 0.0005, ReactancePu = 0.005 }, new(2, 3) { ResistancePu = 0.01, ReactancePu = 0.02 }, new(2, 3) { ResistancePu = 0.3, ReactancePu = 0.1 }],
        };
        var study = new OpfStudy { Contingencies = [new("feeder") { Branches = [2] }] };
        var host = new StudyHost(network, study, OpfObjective.Cost, default);
        var (_, together) = new StateSolver(host.Set, new(Regional), new LocalHosts(host.NewPart, 1), new(null), default).Solve([0, 1], null);

        var result = Solve(network, study);

        double pull = result.Contingencies[0].Generators.Max(unit => unit.RampUpMultiplier + unit.RampDownMultiplier);
        Assert.InRange(pull, 0.1, 20);
        Assert.True(result.Cost > result.PlainObjective + 1);
        Assert.Equal(new Standing((ContingencySet)host.Set, together[0]).BaseState.Generators[1].Mw, result.Generators[1].Mw, 0.5);
    }

    [Fact]
    public void A_long_list_that_is_screened_is_verified_whole_in_the_end()
    {
        var study = new OpfStudy { Contingencies = [.. FirstLine.Contingencies, .. Enumerable.Range(1, 600).Select(k => new Contingency($"nothing {k}"))] };

        var result = Solve(TwoLines, study);

        Assert.Equal((OpfStatus.Optimal, true), (result.Status, result.Secure));
        Assert.Equal(Bytes(result), Bytes(Solve(TwoLines, study, options: new() { Threads = 3 })));
    }

    [Fact]
    public void Rounds_alone_come_close_with_a_dispatch_that_is_priced_exactly()
    {
        var result = Solve(TwoLines, FirstLine, options: Regional with { Finish = false });

        Assert.Equal((OpfStatus.Consensus, true), (result.Status, result.Contingencies[0].Verified));
        Assert.InRange(result.Objective, 2700 - 0.01, 2700 * 1.002);
    }

    [Fact]
    public void A_run_stopped_in_its_second_pass_returns_the_better_dispatch_and_what_is_unverified()
    {
        using var stop = new CancellationTokenSource();
        var study = FirstLine with { Contingencies = [.. FirstLine.Contingencies, .. Enumerable.Range(1, 200).Select(k => new Contingency($"nothing {k}"))] };
        int passes = 0;
        var listener = new Listener(step =>
        {
            if (passes > 0 && step.ContingenciesLeft > 0)
            {
                stop.Cancel();
            }

            passes += step is { ContingenciesDone: > 0, ContingenciesLeft: 0 } ? 1 : 0;
        });

        var result = OpfSolver.Solve(TwoLines, Regional with { Study = study }, listener, stop.Token);

        Assert.Equal((OpfStatus.Stopped, false), (result.Status, result.Secure));
        Assert.Equal(2700, result.Objective, 0.01);
        Assert.InRange(result.Contingencies.Count(state => state.Verified), 2, 200);
    }

    [Fact]
    public void What_does_not_fit_is_refused_by_name()
    {
        Assert.Contains("'far': there is no branch row 9", Refusal<InputException>(TwoLines, new() { Contingencies = [new("far") { Branches = [9] }] }));
        Assert.Contains("the same name", Refusal<InputException>(TwoLines, new() { Contingencies = [new("a"), new("a")] }));
        Assert.Contains("storage", Refusal<InputException>(TwoLines with { Storage = [new(1)] }, FirstLine));
        Assert.Contains("Periods and contingencies", Refusal<ArgumentException>(TwoLines, FirstLine with { Periods = Loads(1) }));
        Assert.Contains("--regions", Refusal<ArgumentException>(TwoLines, FirstLine, ByArea));

        static string Refusal<T>(Network network, OpfStudy study, OpfOptions? options = null)
            where T : Exception => Assert.Throws<T>(() => Solve(network, study, options: options)).Message;
    }
}
