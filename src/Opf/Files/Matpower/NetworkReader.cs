using System.Globalization;
using static TwoLevelAdmm.Opf.TableCells;

namespace TwoLevelAdmm.Opf;

/// <summary>Turns a case's tables into a network, and MATPOWER's conventions into plain values.</summary>
internal sealed class NetworkReader
{
    private readonly CaseTables _tables;
    private readonly HashSet<int> _droppedBuses = [];

    private NetworkReader(CaseTables tables) => _tables = tables;

    public static Network Read(CaseTables tables, string name)
    {
        var reader = new NetworkReader(tables);
        var network = new Network
        {
            Name = name,
            BaseMva = tables.BaseMva.AsScalar(),
            Buses = reader.ReadBuses(),
            Generators = reader.ReadGenerators(),
            Branches = reader.ReadBranches(),
            Warnings = [.. UnsupportedFields.Warnings(tables)],
        };
        return DeviceTable.All.Aggregate(Identifiers.Read(tables.Fields, network), (read, kind) => kind.Read(tables, read, reader._droppedBuses));
    }

    private Bus[] ReadBuses()
    {
        var table = _tables.Bus;
        var names = ReadBusNames();
        var buses = new Bus[table.Rows];
        for (int k = 0; k < buses.Length; k++)
        {
            var row = table.Row(k);
            double type = row[BusColumn.Type];
            if (type is not (BusType.Unset or BusType.Load or BusType.Generator or BusType.Reference or BusType.Isolated))
            {
                throw new ContentException($"bus row {k + 1}: the type is {type}, but must be 1, 2, 3 or 4.", table.LineOf(k));
            }

            bool inService = type != BusType.Isolated;
            buses[k] = new(Whole(table, k, BusColumn.Id, "bus", "bus number", isUsed: true))
            {
                Name = names is null ? null : NameOf(names[k], k),
                InService = inService,
                IsReference = type == BusType.Reference,
                AngleDeg = row[BusColumn.Va],
                Area = Whole(table, k, BusColumn.Area, "bus", "area", inService),
                LoadMw = row[BusColumn.Pd],
                LoadMvar = row[BusColumn.Qd],
                ShuntMw = row[BusColumn.Gs],
                ShuntMvar = row[BusColumn.Bs],
                MinVoltagePu = row[BusColumn.Vmin],
                MaxVoltagePu = row[BusColumn.Vmax],
            };
            if (!inService)
            {
                _droppedBuses.Add(buses[k].Id);
            }
        }

        return buses;
    }

    private MatlabValue[]? ReadBusNames() => _tables.Fields.Find("bus_name") switch
    {
        null or { IsEmpty: true } => null,
        MatlabText only when _tables.Bus.Rows == 1 => [only],
        MatlabCells names when names.Items.Length == _tables.Bus.Rows => names.Items,
        MatlabCells names => throw new ContentException($"'bus_name' has {names.Items.Length} names for {_tables.Bus.Rows} buses.", names.Line),
        var other => throw new ContentException($"'bus_name' must be a cell array of names, but is {other.Kind}.", other.Line),
    };

    private string? NameOf(MatlabValue cell, int row) => cell switch
    {
        { IsEmpty: true } => null,
        MatlabText name => name.Text,
        MatlabMatrix { Values: [double number] } => number.ToString(CultureInfo.InvariantCulture),
        _ => throw new ContentException($"'bus_name' row {row + 1} must be a name, but is {cell.Kind}.", _tables.Fields.Find("bus_name")!.Line),
    };

    private Generator[] ReadGenerators()
    {
        var (table, costs) = (_tables.Gen, _tables.GenCost);
        int count = table.Rows;
        if (costs.Rows != 0 && costs.Rows != count && costs.Rows != 2 * count)
        {
            throw new ContentException($"'gencost' has {costs.Rows} rows for {count} generators. It needs one each, or two with reactive costs.", costs.Line);
        }

        var generators = new Generator[count];
        for (int k = 0; k < count; k++)
        {
            var row = table.Row(k);
            bool inService = IsInService(table, k, GenColumn.Status, "generator");
            int bus = Whole(table, k, GenColumn.Bus, "generator", "bus number", inService);
            bool isUsed = inService && !_droppedBuses.Contains(bus);
            generators[k] = new(bus)
            {
                InService = inService,
                MinMw = row[GenColumn.Pmin],
                MaxMw = row[GenColumn.Pmax],
                MinMvar = row[GenColumn.Qmin],
                MaxMvar = row[GenColumn.Qmax],
                RedispatchMw = Ramp(row, GenColumn.Ramp10),
                RampMwPerHour = 2 * Ramp(row, GenColumn.Ramp30),
                Cost = CostRows.Read(costs, k, "gencost", isUsed),
                ReactiveCost = CostRows.Read(costs, count + k, "gencost", isUsed),
                Capability = _tables.HasCapabilityCurves ? ReadCapability(row) : null,
            };
        }

        return generators;
    }

    private double? Ramp(ReadOnlySpan<double> row, int column) => _tables.HasCapabilityCurves && column < row.Length && row[column] > 0 ? row[column] : null;

    private static double Rating(double mva) => mva is 0 or >= BranchColumn.NoRatingMva ? double.PositiveInfinity : mva;

    /// <summary>As in MATPOWER, a curve counts only if it cuts a corner off the unit's P and Q limits.</summary>
    private static CapabilityCurve? ReadCapability(ReadOnlySpan<double> row)
    {
        double p1 = row[GenColumn.Pc1], p2 = row[GenColumn.Pc2];
        if (p1 == 0 && p2 == 0)
        {
            return null;
        }

        var curve = new CapabilityCurve(p1, row[GenColumn.Qc1Min], row[GenColumn.Qc1Max], p2, row[GenColumn.Qc2Min], row[GenColumn.Qc2Max]);
        double minMvar = row[GenColumn.Qmin], maxMvar = row[GenColumn.Qmax];
        double Line(double q1, double q2, double mw) => q1 == q2 ? q1 : q1 + ((q2 - q1) * (mw - p1) / (p2 - p1));
        bool IsSlackAt(double mw) => Line(curve.FirstMinMvar, curve.SecondMinMvar, mw) <= minMvar && Line(curve.FirstMaxMvar, curve.SecondMaxMvar, mw) >= maxMvar;
        return p1 != p2 && IsSlackAt(row[GenColumn.Pmin]) && IsSlackAt(row[GenColumn.Pmax]) ? null : curve;
    }

    private Branch[] ReadBranches()
    {
        var table = _tables.Branch;
        var branches = new Branch[table.Rows];
        for (int k = 0; k < branches.Length; k++)
        {
            var row = table.Row(k);
            bool inService = IsInService(table, k, BranchColumn.Status, "branch");
            bool limited = _tables.HasAngleLimits && (row[BranchColumn.AngMin] != 0 || row[BranchColumn.AngMax] != 0);
            branches[k] = new(Whole(table, k, BranchColumn.From, "branch", "from bus", inService), Whole(table, k, BranchColumn.To, "branch", "to bus", inService))
            {
                InService = inService,
                ResistancePu = row[BranchColumn.R],
                ReactancePu = row[BranchColumn.X],
                ChargingPu = row[BranchColumn.B],
                ConductancePu = _tables.Conductance.IsEmpty ? 0 : _tables.Conductance.Data[k],
                TapRatio = row[BranchColumn.Tap] == 0 ? 1 : row[BranchColumn.Tap],
                ShiftDeg = row[BranchColumn.Shift],
                RatingMva = Rating(row[BranchColumn.RateA]),
                EmergencyRatingMva = row[BranchColumn.RateC] > 0 ? Rating(row[BranchColumn.RateC]) : row[BranchColumn.RateB] > 0 ? Rating(row[BranchColumn.RateB]) : null,
                MinAngleDeg = !limited || row[BranchColumn.AngMin] <= -BranchColumn.NoAngleLimitDeg ? double.NegativeInfinity : row[BranchColumn.AngMin],
                MaxAngleDeg = !limited || row[BranchColumn.AngMax] >= BranchColumn.NoAngleLimitDeg ? double.PositiveInfinity : row[BranchColumn.AngMax],
            };
        }

        return branches;
    }
}
