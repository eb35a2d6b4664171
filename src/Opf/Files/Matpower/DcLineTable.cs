using System.Numerics;
using static TwoLevelAdmm.Opf.TableCells;

namespace TwoLevelAdmm.Opf;

/// <summary><c>mpc.dcline</c> and its costs. There a negative limit binds the power at the to bus; in a network every limit binds that at the from bus.</summary>
internal sealed class DcLineTable : DeviceTable
{
    private const string Item = "DC line", Costs = "dclinecost";
    private const int From = 0, To = 1, Status = 2, Pf = 3, Pt = 4, Qf = 5, Qt = 6, Vf = 7, Vt = 8, Pmin = 9, Pmax = 10;
    private const int QminF = 11, QmaxF = 12, QminT = 13, QmaxT = 14, Loss0 = 15, Loss1 = 16;
    private const int MuPmin = 17, MuPmax = 18, MuQminF = 19, MuQmaxF = 20, MuQminT = 21, MuQmaxT = 22;

    public override string[] Fields { get; } = ["dcline", Costs];

    public override int Columns => Loss1 + 1;

    public override string Headings => "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1 mu_Pmin mu_Pmax mu_QminF mu_QmaxF mu_QminT mu_QmaxT";

    public override string? FieldOf(NetworkPart part) => part == NetworkPart.DcLine ? Name : part == NetworkPart.DcLineCost ? Costs : null;

    public override Network Read(CaseTables tables, Network network, HashSet<int> droppedBuses)
    {
        var (table, costs) = (Find(tables), tables.Table(Costs, CostColumn.Required, optional: true));
        if (costs.Rows != 0 && costs.Rows != table.Rows)
        {
            throw new ContentException($"'{Costs}' has {costs.Rows} rows for {table.Rows} DC lines.", costs.Line);
        }

        var links = new DcLine[table.Rows];
        for (int k = 0; k < links.Length; k++)
        {
            var row = table.Row(k);
            bool inService = IsInService(table, k, Status, Item);
            int from = Whole(table, k, From, Item, "from bus", inService), to = Whole(table, k, To, Item, "to bus", inService);
            links[k] = new(from, to)
            {
                InService = inService,
                MinMw = BindsToEnd(row, Pmin) ? (row[Pmin] + row[Loss0]) / (1 - row[Loss1]) : row[Pmin],
                MaxMw = BindsToEnd(row, Pmax) ? (row[Pmax] + row[Loss0]) / (1 - row[Loss1]) : row[Pmax],
                MinFromMvar = row[QminF],
                MaxFromMvar = row[QmaxF],
                MinToMvar = row[QminT],
                MaxToMvar = row[QmaxT],
                LossMw = row[Loss0],
                LossFactor = row[Loss1],
                Cost = CostRows.Read(costs, k, Costs, inService && !droppedBuses.Contains(from) && !droppedBuses.Contains(to)),
            };
        }

        return network with { DcLines = links };
    }

    public override void Write(Network network, MatlabStruct fields, Func<int, double> voltageAt)
    {
        fields.Set(Name, Table(network.DcLines, Columns, (link, row) =>
        {
            double Delivered(double mw) => (mw * (1 - link.LossFactor)) - link.LossMw;
            double Limit(double mw) => mw < 0 && link.LossFactor < 1 && Delivered(mw) < 0 ? Delivered(mw) : mw;
            (row[From], row[To], row[Status]) = (link.From, link.To, link.InService ? 1 : 0);
            (row[Vf], row[Vt]) = (voltageAt(link.From), voltageAt(link.To));
            (row[Pmin], row[Pmax]) = (Limit(link.MinMw), Limit(link.MaxMw));
            (row[QminF], row[QmaxF], row[QminT], row[QmaxT]) = (link.MinFromMvar, link.MaxFromMvar, link.MinToMvar, link.MaxToMvar);
            (row[Loss0], row[Loss1]) = (link.LossMw, link.LossFactor);
            if (link.InService)
            {
                row[Pf] = Least(link.MinMw, link.MaxMw);
                (row[Pt], row[Qf], row[Qt]) = (Delivered(row[Pf]), Least(link.MinFromMvar, link.MaxFromMvar), Least(link.MinToMvar, link.MaxToMvar));
            }
        }));
        if (network.DcLines.Any(link => link.Cost is not null))
        {
            fields.Set(Costs, CostRows.Of([.. network.DcLines.Select(link => link.Cost)]));
        }
    }

    public override MatlabMatrix Solved(CaseTables tables, OpfResult result, Func<int, double> voltageAt)
    {
        var table = Widen(Find(tables), Columns, MuQmaxT + 1);
        for (int k = 0; k < table.Rows; k++)
        {
            table.Row(k)[Pf..Vf].Clear();
        }

        foreach (var link in result.DcLines)
        {
            var row = table.Row(link.Row - 1);
            (row[Pf], row[Qf], row[Pt], row[Qt]) = (link.FromMw, link.FromMvar, link.ToMw, link.ToMvar);
            SetState(row, Vf, voltageAt(link.From));
            SetState(row, Vt, voltageAt(link.To));
            row[MuPmin] = link.MinMwMultiplier / (BindsToEnd(row, Pmin) ? 1 - row[Loss1] : 1);
            row[MuPmax] = link.MaxMwMultiplier / (BindsToEnd(row, Pmax) ? 1 - row[Loss1] : 1);
            (row[MuQminF], row[MuQmaxF]) = (link.MinFromMvarMultiplier, link.MaxFromMvarMultiplier);
            (row[MuQminT], row[MuQmaxT]) = (link.MinToMvarMultiplier, link.MaxToMvarMultiplier);
        }

        return table;
    }

    public override IEnumerable<(int Bus, Complex Mva)> StoredInjections(CaseTables tables, Grid grid)
    {
        var table = Find(tables);
        foreach (var (_, row, from, to) in grid.DcLines)
        {
            yield return (from, new(-table[row - 1, Pf], table[row - 1, Qf]));
            yield return (to, new(table[row - 1, Pt], table[row - 1, Qt]));
        }
    }

    private static bool BindsToEnd(ReadOnlySpan<double> row, int limit) => row[limit] < 0 && row[Loss1] < 1;

    /// <summary>The value nearest to zero within limits, which for a scheduled line is its schedule.</summary>
    private static double Least(double min, double max) => Math.Min(Math.Max(0, min), max);
}
