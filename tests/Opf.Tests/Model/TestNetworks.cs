namespace TwoLevelAdmm.Opf.Tests;

internal static class TestNetworks
{
    /// <summary>Eight buses in three areas and two islands, with every kind of equipment and cost. DC lines cross the areas.</summary>
    public static Network Everything { get; } = new()
    {
        Name = "everything",
        Buses =
        [
            new(10) { IsReference = true, AngleDeg = 20 },
            new(20) { LoadMw = 40, LoadMvar = 12, ShuntMvar = 8 },
            new(30) { LoadMw = 55, LoadMvar = 20, ShuntMw = 2, MinVoltagePu = 0.97 },
            new(40) { Area = 2, MinVoltagePu = 1.03, MaxVoltagePu = 1.03 },
            new(50) { Area = 2, LoadMw = 90, LoadMvar = 25 },
            new(60) { Area = 2, LoadMw = 10, InService = false },
            new(70) { Area = 3, IsReference = true, AngleDeg = -5 },
            new(80) { Area = 3, LoadMw = 35, LoadMvar = 5 },
        ],
        Generators =
        [
            new(10) { MaxMw = 300, Cost = CostCurve.Polynomial(1e-5, 0.01, 12, 100), Capability = new(0, -80, 80, 300, -30, 30) },
            new(20) { MinMw = 5, MaxMw = 40, MinMvar = -20, MaxMvar = 20, Cost = CostCurve.PiecewiseLinear((0, 0), (20, 280), (20, 280), (40, 900)) },
            new(30) { MinMw = -20, MaxMw = 0, MinMvar = -5, MaxMvar = 0, Cost = CostCurve.Polynomial(0.3, 25, 0) },
            new(40) { MaxMw = 120, Cost = CostCurve.Polynomial(0.05, 35, 0), ReactiveCost = CostCurve.Polynomial(0.01, 0, 0) },
            new(60) { MaxMw = 500, Cost = CostCurve.Polynomial(1, 0) },
            new(70) { MinMw = 10, MaxMw = 10, Cost = CostCurve.Polynomial(50, 0) },
            new(80) { MaxMw = 30, MinMvar = -10, MaxMvar = 10, Cost = CostCurve.Polynomial(60, 0) },
        ],
        Branches =
        [
            new(10, 20) { ResistancePu = 0.01, ReactancePu = 0.08, ChargingPu = 0.04, RatingMva = 150 },
            new(20, 10) { ResistancePu = 0.02, ReactancePu = 0.1, TapRatio = 1.02, MinAngleDeg = -20, MaxAngleDeg = 20 },
            new(20, 30) { ResistancePu = 0.01, ReactancePu = 0.06, ChargingPu = 0.02 },
            new(30, 40) { ResistancePu = 0.005, ReactancePu = 0.1, TapRatio = 0.98, ShiftDeg = -3, RatingMva = 22 },
            new(50, 10) { ResistancePu = 0.02, ReactancePu = 0.15, MinAngleDeg = -3 },
            new(40, 50) { ResistancePu = 0.01, ReactancePu = 0.05, RatingMva = 200 },
            new(50, 60) { ReactancePu = 0.1 },
            new(70, 80) { ResistancePu = 0.01, ReactancePu = 0.07 },
        ],
        DcLines =
        [
            new(10, 70) { MaxMw = 20, LossMw = 0.5, LossFactor = 0.02, MinToMvar = -5, MaxToMvar = 5, Cost = CostCurve.Polynomial(0.01, 1, 0) },
            new(20, 50) { MinMw = 4, MaxMw = 4, MinFromMvar = -3, MaxFromMvar = 3 },
        ],
    };
}
