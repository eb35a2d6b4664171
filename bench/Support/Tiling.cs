namespace TwoLevelAdmm.Bench;

/// <summary>
/// Makes a large network from a chain of copies of a case. Twenty lines join each copy to the next, between twins of
/// buses spread over the highest voltages. Costs rise by a tenth along the chain, so that the joins carry power. Each
/// copy is an area, and only the first keeps its reference bus.
/// </summary>
internal static class Tiling
{
    /// <summary>The case of 10,000 buses that the benchmarks tile.</summary>
    public const string Tile = "pglib_opf_case10000_goc";

    private const int Joins = 20;

    /// <summary>The joins are spread over one bus in this many.</summary>
    private const int BusesPerCandidate = 50;
    private const double CostRise = 0.1;

    /// <summary>The best costs known for chains of <see cref="Tile"/>.</summary>
    public static Reference ReferenceOf(CaseFolder cases, int copies) =>
        copies == 1 ? cases.ReferenceOf(Tile) : new("tiled", 10_000 * copies, "optimal", copies switch { 3 => 4_264_811.27, 10 => 14_216_748.49, _ => null }, null);

    public static Network Load(string casePath, int copies)
    {
        using var scratch = new ScratchFolder();
        return CaseFile.Load(Write(casePath, copies, scratch));
    }

    /// <summary>Writes the chain as a MATPOWER case, and returns its path.</summary>
    public static string Write(string casePath, int copies, ScratchFolder folder)
    {
        // A Network has no nominal voltages, so this works on the file's tables.
        var script = CaseScript.Run(InputText.ToUtf8(InputFile.Read(casePath, input => InputBytes.Read(input))));
        var tile = CaseTables.Find(script.Variables, script.Outputs);
        if (tile.GenCost.Rows != tile.Gen.Rows || RowsOf(tile.GenCost).Any(cost => cost[CostColumn.Model] != CostColumn.Polynomial))
        {
            throw new InputException($"{casePath}: tiling needs one polynomial cost for each generator.");
        }

        string path = folder.PathOf($"tiled{copies}.m");
        using var file = File.CreateText(path);
        var output = new MatlabWriter(file);
        output.Line($"function mpc = tiled{copies}");
        output.Field("mpc", "version", new MatlabText("2"));
        output.Field("mpc", "baseMVA", tile.BaseMva);
        foreach (var (name, rowsOfCopy) in Tables(tile, copies))
        {
            double[][] rows = [.. Enumerable.Range(0, copies).SelectMany(rowsOfCopy)];
            output.Field("mpc", name, new MatlabMatrix(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row)]));
        }

        return path;
    }

    private static (string Name, Func<int, IEnumerable<double[]>> RowsOfCopy)[] Tables(CaseTables tile, int copies)
    {
        double stride = RowsOf(tile.Bus).Max(bus => bus[BusColumn.Id]);
        double[] joined = JoinedBuses(tile.Bus);
        return
        [
            ("bus", copy => RowsOf(tile.Bus, BusColumn.Required).Select(bus => InArea(Renumbered(bus, copy, BusColumn.Id), copy))),
            ("gen", copy => RowsOf(tile.Gen, GenColumn.Required).Select(unit => Renumbered(unit, copy, GenColumn.Bus))),
            ("gencost", copy => RowsOf(tile.GenCost).Select(cost => Dearer(cost, 1 + (CostRise * copy / Math.Max(1, copies - 1))))),
            ("branch", copy => RowsOf(tile.Branch, BranchColumn.Version2)
                .Concat(copy == 0 ? [] : joined.Select(bus => Join(bus - stride, bus)))
                .Select(branch => Renumbered(branch, copy, BranchColumn.From, BranchColumn.To))),
        ];

        double[] Renumbered(double[] row, int copy, params int[] columns)
        {
            Array.ForEach(columns, column => row[column] += copy * stride);
            return row;
        }
    }

    private static double[] JoinedBuses(MatlabMatrix buses)
    {
        double[] byVoltage = [.. RowsOf(buses).Where(bus => bus[BusColumn.Type] != BusType.Isolated).OrderByDescending(bus => bus[BusColumn.BaseKv]).Select(bus => bus[BusColumn.Id])];
        int spacing = Math.Max(1, byVoltage.Length / BusesPerCandidate / Joins);
        return [.. byVoltage.Chunk(spacing).Select(run => run[0]).Take(Joins)];
    }

    private static double[] InArea(double[] bus, int copy)
    {
        bus[BusColumn.Area] = copy + 1;
        bus[BusColumn.Type] = copy > 0 && bus[BusColumn.Type] == BusType.Reference ? BusType.Generator : bus[BusColumn.Type];
        return bus;
    }

    private static double[] Dearer(double[] cost, double factor) => [.. cost.Select((value, column) => column < CostColumn.Terms ? value : factor * value)];

    private static double[] Join(double from, double to)
    {
        double[] line = new double[BranchColumn.Version2];
        (line[BranchColumn.From], line[BranchColumn.To], line[BranchColumn.Status]) = (from, to, 1);
        (line[BranchColumn.R], line[BranchColumn.X], line[BranchColumn.RateA]) = (0.002, 0.02, 500);
        (line[BranchColumn.AngMin], line[BranchColumn.AngMax]) = (-30, 30);
        return line;
    }

    private static IEnumerable<double[]> RowsOf(MatlabMatrix table, int? columns = null) =>
        Enumerable.Range(0, table.Rows).Select(row => table.Row(row)[..(columns ?? table.Columns)].ToArray());
}
