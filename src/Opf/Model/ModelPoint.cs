using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.EarlierResult;

namespace TwoLevelAdmm.Opf;

/// <summary>A grid's share of a result: its own buses and units, and every branch and DC line that touches them.</summary>
internal sealed record GridResult(BusResult[] Buses, GeneratorResult[] Generators, BranchResult[] Branches, DcLineResult[] DcLines)
{
    public OpfResult Fill(OpfResult outline) => outline with { Buses = Buses, Generators = Generators, Branches = Branches, DcLines = DcLines };
}

/// <summary>Converts between a point of an <see cref="AcModel"/> and results in users' units and signs.</summary>
internal static class ModelPoint
{
    public static void SetVoltage(AcModel model, Span<double> x, int bus, double magnitude, double angleRadians) =>
        (x[2 * bus], x[(2 * bus) + 1]) = model.Coordinates == Coordinates.Polar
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
        return new(Each(grid.OwnBusCount, ReadBus), Each(grid.Units.Length, ReadUnit), Each(grid.Branches.Length, ReadBranch), Each(grid.DcLines.Length, ReadDcLine));

        BusResult ReadBus(int bus)
        {
            double limit = polar ? z[(2 * bus) + 1] : 2 * voltages[bus].V * y[model.Layout.FirstMagnitudeRow + bus];
            return new()
            {
                Id = grid.Buses[bus].Data.Id,
                Region = grid.Buses[bus].Region + 1,
                VoltagePu = voltages[bus].V,
                AngleDeg = grid.Buses[bus].IslandAngleDeg + double.RadiansToDegrees(polar ? x[2 * bus] : Math.Atan2(voltages[bus].F, voltages[bus].E)),
                Price = y[2 * bus] / mva,
                ReactivePrice = y[(2 * bus) + 1] / mva,
                MinVoltageMultiplier = Below(limit),
                MaxVoltageMultiplier = Above(limit),
            };
        }

        GeneratorResult ReadUnit(int k)
        {
            var (unit, row, _) = grid.Units[k];
            int p = model.Injections.UnitPower(k);
            return new()
            {
                Row = row,
                Bus = unit.Bus,
                Mw = Math.Clamp(x[p] * mva, unit.MinMw, unit.MaxMw),
                Mvar = Math.Clamp(x[p + 1] * mva, unit.MinMvar, unit.MaxMvar),
                MinMwMultiplier = Below(z[p] / mva),
                MaxMwMultiplier = Above(z[p] / mva),
                MinMvarMultiplier = Below(z[p + 1] / mva),
                MaxMvarMultiplier = Above(z[p + 1] / mva),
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

        DcLineResult ReadDcLine(int k)
        {
            var (line, row, _, _) = grid.DcLines[k];
            int p = model.Injections.DcPower(k);
            return new()
            {
                Row = row,
                From = line.From,
                To = line.To,
                FromMw = x[p] * mva,
                ToMw = (x[p] * mva * (1 - line.LossFactor)) - line.LossMw,
                FromMvar = x[p + 1] * mva,
                ToMvar = x[p + 2] * mva,
                MinMwMultiplier = Below(z[p] / mva),
                MaxMwMultiplier = Above(z[p] / mva),
                MinFromMvarMultiplier = Below(z[p + 1] / mva),
                MaxFromMvarMultiplier = Above(z[p + 1] / mva),
                MinToMvarMultiplier = Below(z[p + 2] / mva),
                MaxToMvarMultiplier = Above(z[p + 2] / mva),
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
                (y[2 * bus], y[(2 * bus) + 1]) = earlier.PricesAt(solved.Id, mva);
                double limit = Known(solved.MaxVoltageMultiplier - solved.MinVoltageMultiplier);
                if (model.Coordinates == Coordinates.Polar)
                {
                    z[(2 * bus) + 1] = limit;
                }
                else
                {
                    y[model.Layout.FirstMagnitudeRow + bus] = Known(limit / (2 * solved.VoltagePu));
                }
            }
        }

        for (int k = 0; k < grid.Units.Length; k++)
        {
            if (earlier.Generators.TryGetValue(grid.Units[k].Row, out var unit))
            {
                Inject(model.Injections.UnitPower(k), unit.Mw, unit.MaxMwMultiplier - unit.MinMwMultiplier);
                Inject(model.Injections.UnitPower(k) + 1, unit.Mvar, unit.MaxMvarMultiplier - unit.MinMvarMultiplier);
            }
        }

        for (int k = 0; k < grid.Branches.Length; k++)
        {
            if (earlier.Branches.TryGetValue(grid.Branches[k].Row, out var branch))
            {
                var at = model.Layout.Branches[k];
                Price(at.FromRatingRow, branch.FromRatingMultiplier * mva);
                Price(at.ToRatingRow, branch.ToRatingMultiplier * mva);
                Price(at.AngleRow, double.RadiansToDegrees(branch.MaxAngleMultiplier - branch.MinAngleMultiplier));
            }
        }

        for (int k = 0; k < grid.DcLines.Length; k++)
        {
            if (earlier.DcLines.TryGetValue(grid.DcLines[k].Row, out var line))
            {
                Inject(model.Injections.DcPower(k), line.FromMw, line.MaxMwMultiplier - line.MinMwMultiplier);
                Inject(model.Injections.DcPower(k) + 1, line.FromMvar, line.MaxFromMvarMultiplier - line.MinFromMvarMultiplier);
                Inject(model.Injections.DcPower(k) + 2, line.ToMvar, line.MaxToMvarMultiplier - line.MinToMvarMultiplier);
            }
        }

        model.Injections.SettleCosts(x, y);

        void Inject(int variable, double output, double multiplier) => (x[variable], z[variable]) = (Known(output) / mva, Known(multiplier) * mva);

        void Price(int row, double multiplier)
        {
            if (row >= 0)
            {
                y[row] = Known(multiplier);
            }
        }
    }

    private static double Above(double multiplier) => Math.Max(multiplier, 0);

    private static double Below(double multiplier) => Math.Max(-multiplier, 0);

    private static T[] Each<T>(int count, Func<int, T> read) => [.. Enumerable.Range(0, count).Select(read)];
}
