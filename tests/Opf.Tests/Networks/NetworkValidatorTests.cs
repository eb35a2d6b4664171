namespace TwoLevelAdmm.Opf.Tests.Networks;

public class NetworkValidatorTests
{
    private const double Infinity = double.PositiveInfinity;
    private static readonly Branch Line = new(1, 2) { ReactancePu = 0.1 };
    private static readonly Network Grid = new() { Name = "grid", Buses = [new(1), new(2), new(3) { InService = false }] };

    private static readonly Dictionary<string, Network> Faulty = new()
    {
        ["baseMVA is -1, but must be positive"] = Grid with { BaseMva = -1 },
        ["no bus is in service"] = Grid with { Buses = [new(1) { InService = false }] },
        ["a list of equipment is null"] = Grid with { Branches = null! },
        ["row 1 of the Generator list is null"] = Grid with { Generators = [null!] },
        ["bus 1 (row 2): row 1 has the same bus number"] = Grid with { Buses = [new(1), new(1) { InService = false }] },
        ["bus 1 (row 1): the load Pd is NaN"] = Grid with { Buses = [new(1) { LoadMw = double.NaN }] },
        ["bus 1 (row 1): the shunt Bs is Infinity"] = Grid with { Buses = [new(1) { ShuntMvar = Infinity }] },
        ["bus 1 (row 1): Vmin (1.2) is above Vmax (1.1)"] = Grid with { Buses = [new(1) { MinVoltagePu = 1.2 }] },
        ["bus 1 (row 1): Vmax is 0"] = Grid with { Buses = [new(1) { MinVoltagePu = 0, MaxVoltagePu = 0 }] },
        ["generator row 2 (at bus 9): there is no bus 9"] = Grid with { Generators = [new(1), new(9)] },
        ["generator row 1 (at bus 1): Pmin (0) is above Pmax (-1)"] = Grid with { Generators = [new(1) { MaxMw = -1 }] },
        ["generator row 1 (at bus 1): no number lies between Qmin (Infinity)"] = Grid with { Generators = [new(1) { MinMvar = Infinity }] },
        ["generator row 1 (at bus 1): no number lies between Pmin (NaN)"] = Grid with { Generators = [new(1) { MinMw = double.NaN }] },
        ["generator row 1 (at bus 1): the capability curve's lower line"] = Grid with { Generators = [new(1) { Capability = new(0, 1, -1, 9, 2, -2) }] },
        ["generator row 1 (at bus 1): the reactive cost has"] = Grid with { Generators = [new(1) { ReactiveCost = CostCurve.Polynomial(double.NaN) }] },
        ["branch row 1 (bus 1 to 9): there is no bus 9"] = Grid with { Branches = [Line with { To = 9 }] },
        ["branch row 1 (bus 1 to 1): both ends are at the same bus"] = Grid with { Branches = [Line with { To = 1, MinAngleDeg = 5 }] },
        ["branch row 1 (bus 1 to 2): the conductance g is NaN"] = Grid with { Branches = [Line with { ConductancePu = double.NaN }] },
        ["branch row 1 (bus 1 to 2): the shunt at the to bus is Infinity"] = Grid with { Branches = [Line with { ToShunt = new(0, Infinity) }] },
        ["branch row 1 (bus 1 to 2): the emergency rating is 0 MVA"] = Grid with { Branches = [Line with { EmergencyRatingMva = 0 }] },
        ["generator row 1 (at bus 1): the ramp rate is -1"] = Grid with { Generators = [new(1) { RampMwPerHour = -1 }] },
        ["generator row 1 (at bus 1): the redispatch limit is NaN"] = Grid with { Generators = [new(1) { RedispatchMw = double.NaN }] },
        ["storage row 1 (at bus 9): there is no bus 9"] = Grid with { Storage = [new(9)] },
        ["storage row 1 (at bus 1): the energy (5) is above the energy rating (4)"] = Grid with { Storage = [new(1) { EnergyMwh = 5, CapacityMwh = 4 }] },
        ["storage row 1 (at bus 1): the charge efficiency is 90"] = Grid with { Storage = [new(1) { ChargeEfficiency = 90 }] },
        ["storage row 1 (at bus 1): the discharge rating is -2"] = Grid with { Storage = [new(1) { MaxDischargeMw = -2 }] },
        ["the length of the period is 0"] = Grid with { PeriodHours = 0 },
        ["branch row 1 (bus 2 to 2): both ends are at the same bus, so its tap"] = Grid with { Branches = [new(2, 2) { TapRatio = 1.1 }] },
        ["branch row 1 (bus 1 to 2): the tap ratio is 0"] = Grid with { Branches = [Line with { TapRatio = 0 }] },
        ["branch row 1 (bus 1 to 2): the rating is -5 MVA"] = Grid with { Branches = [Line with { RatingMva = -5 }] },
        ["branch row 1 (bus 1 to 2): angmin (2) is above angmax (1)"] = Grid with { Branches = [Line with { MinAngleDeg = 2, MaxAngleDeg = 1 }] },
        ["DC line row 1 (bus 1 to 2): QminT (1) is above QmaxT (0)"] = Grid with { DcLines = [new(1, 2) { MinToMvar = 1 }] },
        ["DC line row 1 (bus 1 to 2): loss1 is NaN"] = Grid with { DcLines = [new(1, 2) { LossFactor = double.NaN }] },
    };

    public static TheoryData<string> Faults => [.. Faulty.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_is_named_with_its_item_and_row(string fault) => Assert.StartsWith("grid: " + fault, FaultOf(Faulty[fault]));

    [Fact]
    public void Dropped_equipment_is_not_checked() => Assert.Null(FaultOf(Grid with
    {
        Generators = [new(9) { InService = false }, new(3) { MaxMw = -1 }],
        Branches = [new(1, 1) { InService = false }, new(1, 3)],
        DcLines = [new(1, 9) { InService = false }, new(3, 1) { MinMw = 1 }],
    }));

    [Theory]
    [InlineData(new double[] { 0, 0, 10, 50 }, null)]
    [InlineData(new double[] { 5, 70, 5, 70 }, null)]
    [InlineData(new double[] { -10, -300, 0, 0, 0, 0, 10, 400 }, null)]
    [InlineData(new double[] { 0, 0, 33.33, 333.34, 100, 1000 }, null)]
    [InlineData(new double[] { 0, 0, 50, 510, 100, 1000 }, "is not convex: its slope falls at the output 50.")]
    [InlineData(new double[] { 0, 0, 100, 1000, 100.01, 1000.05 }, "is not convex: its slope falls at the output 100.")]
    [InlineData(new double[] { 0, 0, 10, 50, 10, 90 }, "jumps from 50 to 90 at the output 10.")]
    [InlineData(new double[] { 0, 0, 10, 50, 5, 90 }, "must list its points by rising output, but 5 follows 10.")]
    [InlineData(new double[] { 0, 0, Infinity, 50 }, "has the point (Infinity, 50).")]
    [InlineData(new double[] { 0, 0 }, "needs at least two points.")]
    public void A_piecewise_cost_must_be_convex_up_to_rounding(double[] points, string? fault)
    {
        var cost = CostCurve.PiecewiseLinear([.. points.Chunk(2).Select(point => (point[0], point[1]))]);
        Assert.Equal(fault is null ? null : "grid: generator row 1 (at bus 1): the cost " + fault, FaultOf(Grid with { Generators = [new(1) { Cost = cost }] }));
    }

    private static string? FaultOf(Network network) =>
        Record.Exception(() => NetworkValidator.Validate(network)) is { } error ? Assert.IsType<InputException>(error).Message : null;
}
