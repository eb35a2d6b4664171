using static System.FormattableString;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Proofs of infeasibility from sums alone. In an island, or a set of islands that DC lines join, what units and DC
/// lines give must equal what loads, shunts and branches take, and each of those has a range.
/// </summary>
internal static class Shortfalls
{
    public static IEnumerable<Cause> Of(Grid grid)
    {
        int[] islands = Array.ConvertAll(grid.Buses, bus => bus.Island);
        List<Cause> causes = [.. Causes(grid, islands, "island")];
        return causes.Count > 0 || grid.DcLines.Length == 0 ? causes : Causes(grid, JoinedByDcLines(grid, islands), "DC-linked islands");
    }

    private static int[] JoinedByDcLines(Grid grid, int[] islands)
    {
        var joined = new DisjointSets(islands.Max() + 1);
        Array.ForEach(grid.DcLines, line => joined.Join(islands[line.From], islands[line.To]));
        return Array.ConvertAll(islands, joined.Root);
    }

    private static IEnumerable<Cause> Causes(Grid grid, int[] partOf, string kind)
    {
        var parts = Sum(grid, partOf).OfType<Part>().ToList();
        foreach (var part in parts)
        {
            string lead = parts.Count == 1 ? "The"
                : part.Buses == 1 ? Invariant($"At bus {part.FirstBus}, which no branch reaches, the")
                : Invariant($"In the {kind} of bus {part.FirstBus} ({part.Buses} buses), the");

            // The whole-network check allows every bus this much, so less is no proof.
            double margin = SolutionCheck.TolerancePu * grid.BaseMva * part.Buses;
            if ((part.Active.Fault(lead, "load", "MW", margin) ?? part.Reactive.Fault(lead, "reactive load", "MVAr", margin)) is { } cause)
            {
                yield return cause;
            }
        }
    }

    private static Part?[] Sum(Grid grid, int[] partOf)
    {
        var parts = new Part?[partOf.Max() + 1];
        for (int bus = 0; bus < partOf.Length; bus++)
        {
            var data = grid.Buses[bus].Data;
            var part = parts[partOf[bus]] ??= new(data.Id);
            part.Buses++;
            part.Active.Load += data.LoadMw;
            part.Reactive.Load += data.LoadMvar;
            part.Active.Network += Square(bus) * data.ShuntMw;
            part.Reactive.Network += Square(bus) * -data.ShuntMvar;
        }

        foreach (var (unit, _, bus) in grid.Units)
        {
            At(bus).Active.AddUnit(new(unit.MinMw, unit.MaxMw));
            At(bus).Reactive.AddUnit(new(unit.MinMvar, unit.MaxMvar));
        }

        // A series impedance takes r·|I|² and x·|I|², whose signs are all that is known.
        Interval anyCurrent = new(0, double.PositiveInfinity);
        foreach (var (branch, _, from, to) in grid.Branches)
        {
            var charged = (Square(from) * (1 / (branch.TapRatio * branch.TapRatio))) + Square(to);
            At(from).Active.Network += anyCurrent * branch.ResistancePu;
            At(from).Reactive.Network += (anyCurrent * branch.ReactancePu) + (charged * (-branch.ChargingPu * grid.BaseMva / 2));
        }

        foreach (var (line, _, from, to) in grid.DcLines)
        {
            Interval drawn = new(line.MinMw, line.MaxMw);
            bool inside = partOf[from] == partOf[to];
            At(from).Active.AddDcLine(drawn * (inside ? -line.LossFactor : -1));
            At(to).Active.AddDcLine((drawn * (inside ? 0 : 1 - line.LossFactor)) + new Interval(-line.LossMw, -line.LossMw));
            At(from).Reactive.AddDcLine(new(line.MinFromMvar, line.MaxFromMvar));
            At(to).Reactive.AddDcLine(new(line.MinToMvar, line.MaxToMvar));
        }

        return parts;

        Part At(int bus) => parts[partOf[bus]]!;

        Interval Square(int bus)
        {
            double least = Math.Max(0, grid.Buses[bus].Data.MinVoltagePu), most = grid.Buses[bus].Data.MaxVoltagePu;
            return new(least * least, most * most);
        }
    }

    private readonly record struct Interval(double Least, double Most)
    {
        public static Interval operator +(Interval a, Interval b) => new(a.Least + b.Least, a.Most + b.Most);

        public static Interval operator *(Interval a, double factor) =>
            factor == 0 ? default : factor > 0 ? new(a.Least * factor, a.Most * factor) : new(a.Most * factor, a.Least * factor);
    }

    private sealed record Part(int FirstBus)
    {
        public int Buses { get; set; }

        public Balance Active { get; } = new();

        public Balance Reactive { get; } = new();
    }

    /// <summary>One part's active or reactive power.</summary>
    private sealed class Balance
    {
        private Interval _supply;
        private bool _hasUnits;
        private bool _hasDcLines;

        public double Load { get; set; }

        /// <summary>What shunts and branches take.</summary>
        public Interval Network { get; set; }

        public void AddUnit(Interval output) => (_supply, _hasUnits) = (_supply + output, true);

        public void AddDcLine(Interval injection) => (_supply, _hasDcLines) = (_supply + injection, true);

        public Cause? Fault(string lead, string load, string unit, double margin)
        {
            double lack = Load + Network.Least - _supply.Most, surplus = _supply.Least - Load - Network.Most;
            double gap = Math.Max(lack, surplus);
            if (!(gap > margin))
            {
                return null;
            }

            var (network, supply) = lack > surplus ? (Network.Least, _supply.Most) : (Network.Most, _supply.Least);
            int decimals = Cause.Decimals(Load + network, gap);
            string demand = network == 0 ? $"{load} is" : $"{load}, with shunts and line charging at their most helpful, is";
            string sources = _hasDcLines ? "generation and DC lines" : "generation";
            string offer = !_hasUnits && !_hasDcLines ? "there is no generator in service"
                : $"{sources} {(lack > surplus ? "can give only" : "must give at least")} {Cause.Figure(supply, decimals)} {unit}";
            return new(gap, $"{lead} {demand} {Cause.Figure(Load + network, decimals)} {unit}, but {offer}.");
        }
    }
}
