using static System.FormattableString;

namespace TwoLevelAdmm.Opf;

/// <summary>
/// Proofs of infeasibility from sums alone. In an island, or a set of islands that DC lines join, what the
/// devices give must equal what loads, shunts and branches take, and each of those has a range.
/// </summary>
internal static class Shortfalls
{
    public static IEnumerable<Cause> Of(Grid grid)
    {
        int[] islands = Array.ConvertAll(grid.Buses, bus => bus.Island);
        List<Cause> causes = [.. Causes(grid, islands, "island")];
        var joined = new DisjointSets(islands.Max() + 1);
        foreach (var (_, from, to) in Equipment.LinksOf(grid))
        {
            joined.Join(islands[from], islands[to]);
        }

        int[] linked = Array.ConvertAll(islands, joined.Root);
        return causes.Count > 0 || linked.SequenceEqual(islands) ? causes : Causes(grid, linked, "DC-linked islands");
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
        var shunts = grid.Shunts();
        for (int bus = 0; bus < partOf.Length; bus++)
        {
            var data = grid.Buses[bus].Data;
            var part = parts[partOf[bus]] ??= new(data.Id);
            part.Buses++;
            part.Active.Load += data.LoadMw;
            part.Reactive.Load += data.LoadMvar;
            part.Active.Network += Square(bus) * shunts[bus].Mw;
            part.Reactive.Network += Square(bus) * -shunts[bus].Mvar;
        }

        foreach (var kind in Device.Listed)
        {
            foreach (var (bus, mw, mvar) in kind.Ranges(grid, partOf))
            {
                At(bus).Active.Add(kind, mw);
                At(bus).Reactive.Add(kind, mvar);
            }
        }

        // A series impedance takes r·|I|² and x·|I|², whose signs are all that is known.
        var anyCurrent = Interval.NotNegative;
        foreach (var (branch, _, from, to) in grid.Branches)
        {
            var charged = (Square(from) * (1 / (branch.TapRatio * branch.TapRatio))) + Square(to);
            At(from).Active.Network += (anyCurrent * branch.ResistancePu) + (charged * (branch.ConductancePu * grid.BaseMva / 2));
            At(from).Reactive.Network += (anyCurrent * branch.ReactancePu) + (charged * (-branch.ChargingPu * grid.BaseMva / 2));
        }

        return parts;

        Part At(int bus) => parts[partOf[bus]]!;

        Interval Square(int bus)
        {
            double least = Math.Max(0, grid.Buses[bus].Data.MinVoltagePu), most = grid.Buses[bus].Data.MaxVoltagePu;
            return new(least * least, most * most);
        }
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
        private readonly HashSet<Equipment> _kinds = [];
        private Interval _supply;

        public double Load { get; set; }

        /// <summary>What shunts and branches take.</summary>
        public Interval Network { get; set; }

        public void Add(Equipment kind, Interval injection)
        {
            _supply += injection;
            _kinds.Add(kind);
        }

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
            string sources = string.Join(" and ", Device.Listed.Where(kind => kind == Device.Units || _kinds.Contains(kind)).Select(kind => kind.SourceName));
            string offer = _kinds.Count == 0 ? "there is no generator in service"
                : $"{sources} {(lack > surplus ? "can give only" : "must give at least")} {Cause.Figure(supply, decimals)} {unit}";
            return new(gap, $"{lead} {demand} {Cause.Figure(Load + network, decimals)} {unit}, but {offer}.");
        }
    }
}
