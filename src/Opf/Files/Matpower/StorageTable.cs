using System.Numerics;
using static TwoLevelAdmm.Opf.TableCells;

namespace TwoLevelAdmm.Opf;

/// <summary><c>mpc.storage</c> and <c>mpc.time_elapsed</c>, as PowerModels has them. There ps and qs are what a store draws from its bus.</summary>
internal sealed class StorageTable : DeviceTable
{
    private const string Hours = "time_elapsed";
    private const int Bus = 0, Ps = 1, Qs = 2, Energy = 3, Capacity = 4, Charge = 5, Discharge = 6, ChargeShare = 7, DischargeShare = 8;
    private const int Rating = 9, Qmin = 10, Qmax = 11, R = 12, X = 13, PLoss = 14, QLoss = 15, Status = 16;

    public override string[] Fields { get; } = ["storage", Hours];

    public override int Columns => Status + 1;

    public override string Headings =>
        "storage_bus ps qs energy energy_rating charge_rating discharge_rating charge_efficiency discharge_efficiency thermal_rating qmin qmax r x p_loss q_loss status";

    public override string? FieldOf(NetworkPart part) => part == NetworkPart.Store ? Name : null;

    public override Network Read(CaseTables tables, Network network, HashSet<int> droppedBuses)
    {
        var table = Find(tables);
        var stores = new Store[table.Rows];
        for (int k = 0; k < stores.Length; k++)
        {
            var row = table.Row(k);
            bool inService = IsInService(table, k, Status, Name);
            stores[k] = new(Whole(table, k, Bus, Name, "bus number", inService))
            {
                InService = inService,
                EnergyMwh = row[Energy],
                CapacityMwh = row[Capacity],
                MaxChargeMw = row[Charge],
                MaxDischargeMw = row[Discharge],
                ChargeEfficiency = row[ChargeShare],
                DischargeEfficiency = row[DischargeShare],
                RatingMva = row[Rating],
                MinMvar = row[Qmin],
                MaxMvar = row[Qmax],
                ResistancePu = row[R],
                ReactancePu = row[X],
                LossMw = row[PLoss],
                LossMvar = row[QLoss],
            };
        }

        double hours = tables.Fields.Find(Hours) switch
        {
            MatlabMatrix { Values: [> 0 and < double.PositiveInfinity and var given] } => given,
            { IsEmpty: false } other when stores.Length > 0 => throw new ContentException($"'{Hours}' must be one positive number of hours.", other.Line),
            _ => 1,
        };
        return network with { Storage = stores, PeriodHours = hours };
    }

    public override void Write(Network network, MatlabStruct fields, Func<int, double> voltageAt)
    {
        fields.Set(Name, Table(network.Storage, Columns, (store, row) =>
        {
            (row[Bus], row[Status], row[Energy], row[Capacity]) = (store.Bus, store.InService ? 1 : 0, store.EnergyMwh, store.CapacityMwh);
            (row[Charge], row[Discharge], row[ChargeShare], row[DischargeShare]) = (store.MaxChargeMw, store.MaxDischargeMw, store.ChargeEfficiency, store.DischargeEfficiency);
            (row[Rating], row[Qmin], row[Qmax]) = (store.RatingMva, store.MinMvar, store.MaxMvar);
            (row[R], row[X], row[PLoss], row[QLoss]) = (store.ResistancePu, store.ReactancePu, store.LossMw, store.LossMvar);
        }));
        if (network.Storage.Count > 0 || network.PeriodHours != 1)
        {
            fields.Set(Hours, MatlabMatrix.Scalar(network.PeriodHours));
        }
    }

    /// <summary>The energy stays that at the start, so that the solved case is the same problem.</summary>
    public override MatlabMatrix Solved(CaseTables tables, OpfResult result, Func<int, double> voltageAt)
    {
        var table = Widen(Find(tables), Columns, Columns);
        for (int k = 0; k < table.Rows; k++)
        {
            table[k, Ps] = table[k, Qs] = 0;
        }

        foreach (var store in result.Storage)
        {
            SetState(table.Row(store.Row - 1), Ps, -store.Mw);
            SetState(table.Row(store.Row - 1), Qs, -store.Mvar);
        }

        return table;
    }

    public override IEnumerable<(int Bus, Complex Mva)> StoredInjections(CaseTables tables, Grid grid)
    {
        var table = Find(tables);
        return grid.Stores.Select(store => (store.Bus, -new Complex(table[store.Row - 1, Ps], table[store.Row - 1, Qs])));
    }
}
