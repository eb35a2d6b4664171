using TwoLevelAdmm.Admm;
using TwoLevelAdmm.Nlp;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>A region's part of the solution, as it is gathered.</summary>
/// <param name="Result">Its equipment's results.</param>
/// <param name="Positions">Each bus's place in the whole network.</param>
/// <param name="Terms">The terms of its objective. Added in the whole network's order, all regions' terms round as one process's do.</param>
internal sealed record ResultShare(GridResult Result, int[] Positions, ResultShare.Term[] Terms)
{
    public static ResultShare Of(RegionData region, GridResult result, OpfObjective minimized)
    {
        var grid = region.Grid;
        var devices = Device.Listed.SelectMany((kind, list) => kind.ObjectiveTerms(grid, result, minimized).Select(term => new Term(list, term.Row, term.Value)));
        var loads = minimized == OpfObjective.Losses ? region.Positions.Zip(grid.Buses, (position, bus) => new Term(Device.Listed.Length, position, -bus.Data.LoadMw)) : [];
        return new(result, region.Positions, [.. devices, .. loads]);
    }

    /// <summary>Fills a result with the whole network's equipment and cost.</summary>
    public static OpfResult Join(ResultShare[] shares, OpfResult outline, Finding finding)
    {
        Dictionary<int, int> positions = [];
        foreach (var (bus, position) in shares.SelectMany(share => share.Result.Buses.Zip(share.Positions)))
        {
            if (!positions.TryAdd(bus.Id, position))
            {
                throw new ProtocolException(FormattableString.Invariant($"The result of {RegionData.Name(bus.Region - 1)} repeats bus {bus.Id}."));
            }
        }

        double cost = shares.SelectMany(share => share.Terms).OrderBy(term => (term.List, term.Place)).Aggregate(0.0, (sum, term) => sum + term.Value);
        return RegionGrids.Join(Array.ConvertAll(shares, share => share.Result), id => positions[id]).Fill((finding with { Cost = cost }).Fill(outline));
    }

    public static ResultShare Read(Message message, int region)
    {
        int[] positions = List(() => message.ReadIndex(int.MaxValue));
        var buses = Array.ConvertAll(Rows(ResultFileLayout.Buses.Fields), row => ResultFileLayout.Buses.FromRow(row) with { Region = region + 1 });
        var result = Device.Listed.Aggregate(new GridResult { Buses = buses }, (read, kind) => kind.WithRows(read, Rows(kind.Fields)));
        var terms = List(() => new Term(message.Read(), message.Read(), message.Read()));
        message.End();
        return buses.Length > 0 && buses.Length == positions.Length ? new(result, positions, terms) : throw message.Refuse("has the wrong size");

        T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, message.ReadIndex(message.Unread)).Select(_ => read())];

        double[][] Rows(ResultField[] fields)
        {
            Converter<ResultField, double> read = Value;
            return List(() => Array.ConvertAll(fields, read));
        }

        double Value(ResultField field) => field.Name == "row" ? message.ReadIndex(int.MaxValue)
            : message.Read() is var value && (!field.IsWhole || value == (int)value) ? value
            : throw message.Refuse("holds a bus number that is not whole");
    }

    public void Write(Message message)
    {
        List(Positions, position => message.Write(position));
        Rows(Result.Buses.Select(ResultFileLayout.Buses.ToRow));
        foreach (var kind in Device.Listed)
        {
            Rows(kind.Rows(Result));
        }

        List(Terms, term => message.Write(term.List, term.Place, term.Value));

        void Rows(IEnumerable<double[]> rows) => List([.. rows], row => message.Write(row));

        void List<T>(T[] items, Action<T> write)
        {
            message.Write(items.Length);
            Array.ForEach(items, write);
        }
    }

    /// <summary>One term: its list (the kinds of equipment in their order, then the loads), its place in that list, and its value.</summary>
    internal readonly record struct Term(double List, double Place, double Value);
}
