using System.CommandLine;
using TwoLevelAdmm.Admm;

namespace TwoLevelAdmm.Cli;

/// <summary>One option for each member of <see cref="AdmmParameters"/>.</summary>
internal sealed class ParameterOptions
{
    private readonly Option<AdmmHeuristic?> heuristic = OptionKinds.Choice(
        "--heuristic",
        "This and all below override the preset. The rule that raises penalties in the inner loop",
        ("none", AdmmHeuristic.None),
        ("tl1", AdmmHeuristic.Tl1),
        ("tl2", AdmmHeuristic.Tl2),
        ("tl3", AdmmHeuristic.Tl3));

    private readonly Option<OuterRule?> outerRule = OptionKinds.Choice(
        "--outer-rule",
        "How lambda and beta change after an inner loop",
        ("geometric", OuterRule.Geometric),
        ("projected", OuterRule.Projected),
        ("threshold", OuterRule.Threshold));

    private readonly Option<double?> initialPenalty = OptionKinds.Positive("--initial-penalty", "The first beta; for the two-block methods, the first rho.");
    private readonly Option<double?> outerGrowth = OptionKinds.AtLeast(1, "--outer-growth", "c, by which an outer step multiplies beta.");
    private readonly Option<double?> innerGrowth = OptionKinds.AtLeast(1, "--inner-growth", "gamma, by which a heuristic multiplies a penalty.");
    private readonly Option<double?> stallRatio = OptionKinds.Number(
        "--stall-ratio", "theta: a residual has stalled if it stays above theta times its last value.", "of at least 0 and below 1", value => value is >= 0 and < 1);

    private readonly Option<double?> slackThreshold = OptionKinds.AtLeast(0, "--slack-threshold", "eta: the threshold rule updates lambda if |z| <= eta/k.");
    private readonly Option<double?> maxPenalty = OptionKinds.Positive("--max-penalty", "The cap on every penalty.");
    private readonly Option<double?> maxMultiplier = OptionKinds.AtLeast(0, "--max-multiplier", "The bound on each entry of lambda, in size.");
    private readonly Option<double?> innerTolerance = OptionKinds.AtLeast(0, "--inner-tolerance", "Inner loop k ends when |Ax + Bx + z| <= X sqrt(d)/k, for d coupling rows.");
    private readonly Option<double?> slackChangeTolerance = OptionKinds.AtLeast(0, "--slack-change-tolerance", "An inner loop also ends when z moves by at most X.");
    private readonly Option<double?> largestCoefficient = OptionKinds.Positive("--largest-coefficient", "Scale each regional objective so that no coefficient exceeds X.");
    private readonly Option<Switch?> carrySlack = OnOrOff("--carry-slack", "Start each inner loop from the last z, not from zero");
    private readonly Option<double?> multiplierStep = OptionKinds.Positive("--multiplier-step", "After an inner loop of one round, lambda gains X times beta z.");
    private readonly Option<Switch?> balanceRows = OnOrOff("--balance-rows", "Weight each row's beta by how its disagreement compares with its drift");
    private readonly Option<Switch?> box = OnOrOff("--box", "Project the global copies onto their box");
    private readonly Option<Switch?> flatStart = OnOrOff("--flat-start", "Start from flat voltages and zero multipliers");

    // The parser gives an option of type bool no words but true and false.
    private enum Switch
    {
        Off,
        On,
    }

    public Option[] All =>
    [
        heuristic, outerRule, initialPenalty, outerGrowth, innerGrowth, stallRatio, slackThreshold,
        maxPenalty, maxMultiplier, innerTolerance, slackChangeTolerance, largestCoefficient, carrySlack, multiplierStep, balanceRows, box, flatStart,
    ];

    public AdmmParameters Read(ParseResult parse) => new()
    {
        Heuristic = parse.GetValue(heuristic),
        OuterRule = parse.GetValue(outerRule),
        InitialPenalty = parse.GetValue(initialPenalty),
        OuterGrowth = parse.GetValue(outerGrowth),
        InnerGrowth = parse.GetValue(innerGrowth),
        StallRatio = parse.GetValue(stallRatio),
        SlackThreshold = parse.GetValue(slackThreshold),
        MaxPenalty = parse.GetValue(maxPenalty),
        MaxMultiplier = parse.GetValue(maxMultiplier),
        InnerTolerance = parse.GetValue(innerTolerance),
        SlackChangeTolerance = parse.GetValue(slackChangeTolerance),
        LargestCoefficient = parse.GetValue(largestCoefficient),
        CarrySlack = IsOn(parse.GetValue(carrySlack)),
        MultiplierStep = parse.GetValue(multiplierStep),
        BalanceRows = IsOn(parse.GetValue(balanceRows)),
        Box = IsOn(parse.GetValue(box)),
        FlatStart = IsOn(parse.GetValue(flatStart)),
    };

    private static Option<Switch?> OnOrOff(string name, string description) => OptionKinds.Choice(name, description, ("on", Switch.On), ("off", Switch.Off));

    private static bool? IsOn(Switch? given) => given is null ? null : given == Switch.On;
}
