using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;
using static TwoLevelAdmm.Opf.Device;
using static TwoLevelAdmm.Opf.EarlierResult;

namespace TwoLevelAdmm.Opf;

/// <summary>Converts between a point of an <see cref="AcModel"/> and results in users' units and signs.</summary>
internal static class ModelPoint
{
    public static void SetVoltage(AcModel model, Span<double> x, int bus, double magnitude, double angleRadians) =>
        (x[Angle(bus)], x[Magnitude(bus)]) = model.Coordinates == Coordinates.Polar
            ? (angleRadians, magnitude)
            : (magnitude * Math.Cos(angleRadians), magnitude * Math.Sin(angleRadians));

    /// <summary>Voltages of 1 per unit at the reference's angle, with no injections and no multipliers.</summary>
    public static void SetFlat(AcModel model, PrimalDualPoint point)
    {
        Array.Clear(point.Variables);
        for (int bus = 0; bus < model.Grid.Buses.Length; bus++)
        {
            SetVoltage(model, point.Variables, bus, 1, 0);
        }

        model.Injections.SettleCosts(point.Variables, point.ConstraintMultipliers);
    }

    public static GridResult Read(AcModel model, PrimalDualPoint point)
    {
        var grid = model.Grid;
        double[] x = point.Variables, y = point.ConstraintMultipliers, z = point.VariableMultipliers;
        double mva = grid.BaseMva;
        bool polar = model.Coordinates == Coordinates.Polar;
        var voltages = model.VoltagesAt(x);
        var wires = new GridResult { Buses = Each(grid.OwnBusCount, ReadBus), Branches = Each(grid.Branches.Length, ReadBranch) };
        return All.Aggregate(wires, (result, device) => device.Read(model.Injections, point, result));

        BusResult ReadBus(int bus)
        {
            double limit = polar ? z[Magnitude(bus)] : 2 * voltages[bus].V * y[model.Layout.FirstMagnitudeRow + bus];
            return new()
            {
                Id = grid.Buses[bus].Data.Id,
                Region = grid.Buses[bus].Region + 1,
                VoltagePu = voltages[bus].V,
                AngleDeg = grid.Buses[bus].IslandAngleDeg + double.RadiansToDegrees(polar ? x[Angle(bus)] : Math.Atan2(voltages[bus].F, voltages[bus].E)),
                Price = y[ActiveRow(bus)] / mva,
                ReactivePrice = y[ReactiveRow(bus)] / mva,
                MinVoltageMultiplier = Below(limit),
                MaxVoltageMultiplier = Above(limit),
            };
        }

        BranchResult ReadBranch(int k)
        {
            var at = model.Layout.Branches[k];
            var flows = model.FlowsOf(k).At(voltages[at.From], voltages[at.To]) * mva;
            double angle = double.DegreesToRadians(Multiplier(at.AngleRow));
            return new()
            {
                Row = grid.Branches[k].Row,
                From = grid.Branches[k].Data.From,
                To = grid.Branches[k].Data.To,
                FromMw = flows[0],
                FromMvar = flows[1],
                ToMw = flows[2],
                ToMvar = flows[3],
                FromRatingMultiplier = Above(Multiplier(at.FromRatingRow) / mva),
                ToRatingMultiplier = Above(Multiplier(at.ToRatingRow) / mva),
                MinAngleMultiplier = Below(angle),
                MaxAngleMultiplier = Above(angle),
            };
        }

        double Multiplier(int row) => row >= 0 ? y[row] : 0;
    }

    /// <summary>Sets a point from an earlier result. Equipment that the result lacks starts idle, and what it lacks in multipliers at zero.</summary>
    public static void Write(AcModel model, EarlierResult earlier, PrimalDualPoint point)
    {
        var grid = model.Grid;
        double[] x = point.Variables, y = point.ConstraintMultipliers, z = point.VariableMultipliers;
        double mva = grid.BaseMva;
        Array.Clear(x);
        Array.Clear(y);
        Array.Clear(z);
        for (int bus = 0; bus < grid.Buses.Length; bus++)
        {
            var solved = earlier.Buses[grid.Buses[bus].Data.Id];
            SetVoltage(model, x, bus, solved.VoltagePu, double.DegreesToRadians(solved.AngleDeg - grid.Buses[bus].IslandAngleDeg));
            if (grid.Owns(bus))
            {
                (y[ActiveRow(bus)], y[ReactiveRow(bus)]) = earlier.PricesAt(solved.Id, mva);
                double limit = Known(solved.MaxVoltageMultiplier - solved.MinVoltageMultiplier);
                if (model.Coordinates == Coordinates.Polar)
                {
                    z[Magnitude(bus)] = limit;
                }
                else
                {
                    y[model.Layout.FirstMagnitudeRow + bus] = Known(limit / (2 * solved.VoltagePu));
                }
            }
        }

        var flows = earlier.Rows(Device.Branches);
        for (int k = 0; k < grid.Branches.Length; k++)
        {
            if (flows.TryGetValue(grid.Branches[k].Row, out var branch))
            {
                var at = model.Layout.Branches[k];
                Price(at.FromRatingRow, branch.FromRatingMultiplier * mva);
                Price(at.ToRatingRow, branch.ToRatingMultiplier * mva);
                Price(at.AngleRow, double.RadiansToDegrees(branch.MaxAngleMultiplier - branch.MinAngleMultiplier));
            }
        }

        foreach (var device in All)
        {
            device.Write(model.Injections, earlier, point);
        }

        model.Injections.SettleCosts(x, y);

        void Price(int row, double multiplier)
        {
            if (row >= 0)
            {
                y[row] = Known(multiplier);
            }
        }
    }

    private static T[] Each<T>(int count, Func<int, T> read) => [.. Enumerable.Range(0, count).Select(read)];
}
