using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>A grid's couplers, as a spanning forest and the loops that the others close.</summary>
internal static class CouplerLoops
{
    /// <summary>Ratios and shifts that differ by less than this around a loop, in per unit and radians, agree.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The couplers' places among the grid's branches.</summary>
    public static int[] Members(Grid grid)
    {
        List<int> members = [];
        for (int k = 0; k < grid.Branches.Length; k++)
        {
            if (grid.Branches[k].Data.IsCoupler)
            {
                members.Add(k);
            }
        }

        return [.. members];
    }

    /// <summary>ln T, for a branch's ideal transformer T.</summary>
    public static Complex LogRatio(Branch branch) => new(Math.Log(branch.TapRatio), double.DegreesToRadians(branch.ShiftDeg));

    /// <summary>
    /// For each of <see cref="Members"/>, the loop that it closes, itself first, or null if it is in the forest. A loop
    /// lists places in <paramref name="members"/>, each with the direction in which it is passed. Of a loop that runs
    /// through other regions it lists only the first.
    /// </summary>
    public static List<(int Member, int Sign)>?[] Of(Grid grid, int[] members) => Of(grid, members, grid.IsTie);

    /// <summary>What <see cref="Grid.LoopClosers"/> are in all the regions of a whole grid. Their equal voltages follow from the rest of their loops.</summary>
    public static HashSet<int> ClosersAcross(Grid whole, int[] regionOf)
    {
        int[] members = Members(whole);
        return
        [
            .. from loop in Of(whole, members, link => regionOf[link.From] != regionOf[link.To])
               where loop is not null
               let links = loop.ConvertAll(step => whole.Branches[members[step.Member]])
               let owner = regionOf[links[0].From]
               where links[0].Data.ImpedancePu == 0 && links.Exists(link => regionOf[link.From] != owner && regionOf[link.To] != owner)
               select links[0].Row,
        ];
    }

    /// <exception cref="InputException">A loop with no impedance has ratios or shifts that do not cancel, and so would carry an endless current.</exception>
    public static void RequireConsistent(Grid grid, string name)
    {
        int[] members = Members(grid);
        foreach (var loop in Of(grid, members))
        {
            if (loop is not null && loop.TrueForAll(step => DataOf(step.Member).ImpedancePu == 0)
                && loop.Aggregate(Complex.Zero, (sum, step) => sum + (step.Sign * LogRatio(DataOf(step.Member)))).Magnitude > Rounding)
            {
                string rows = string.Join(", ", loop.Select(step => grid.Branches[members[step.Member]].Row).Order());
                throw new InputException($"{name}: branch rows {rows} form a loop with no impedance, but their tap ratios or phase shifts do not cancel. Give one of them an impedance.");
            }
        }

        Branch DataOf(int member) => grid.Branches[members[member]].Data;
    }

    private static List<(int Member, int Sign)>?[] Of(Grid grid, int[] members, Func<GridLink<Branch>, bool> isTie)
    {
        var loops = new List<(int Member, int Sign)>?[members.Length];
        if (members.Length == 0)
        {
            return loops;
        }

        // The longest coupler of a loop closes it. All regions rank theirs alike, so no two rely on each other's loops,
        // and an inner coupler comes after the tie-lines, since its region sees more of its loop than a neighbour does.
        var links = Array.ConvertAll(members, k => grid.Branches[k]);
        var joined = new DisjointSets(grid.Buses.Length);
        List<(int Bus, int Member)> ends = [];
        foreach (var (member, link) in links.Index().OrderBy(each => Rank(each.Item)))
        {
            if (joined.Root(link.From) == joined.Root(link.To) || grid.LoopClosers.Contains(link.Row))
            {
                loops[member] = [(member, 1)];
            }
            else
            {
                joined.Join(link.From, link.To);
                ends.AddRange((link.From, member), (link.To, member));
            }
        }

        var (parent, depth) = Hang(links, ends.ToLookup(end => end.Bus, end => end.Member));
        foreach (var loop in loops.OfType<List<(int Member, int Sign)>>().Where(loop => !grid.LoopClosers.Contains(links[loop[0].Member].Row)))
        {
            // The way back runs from the closing coupler's to bus up the tree, and down again to its from bus.
            for (var (_, _, down, up) = links[loop[0].Member]; up != down;)
            {
                bool rises = depth[up] >= depth[down];
                int bus = rises ? up : down;
                var (_, _, from, to) = links[parent[bus]];
                loop.Add((parent[bus], (from == bus) == rises ? 1 : -1));
                (up, down) = rises ? (from + to - bus, down) : (up, from + to - bus);
            }
        }

        return loops;

        (int, bool, double, int) Rank(GridLink<Branch> link) =>
            (link.Data.ImpedancePu > 0 ? 2 : double.IsFinite(link.Data.RatingMva) ? 1 : 0, !isTie(link), link.Data.ImpedancePu, link.Row);
    }

    /// <summary>Each forest bus's coupler towards its root, and its distance from that.</summary>
    private static (Dictionary<int, int> Parent, Dictionary<int, int> Depth) Hang(GridLink<Branch>[] links, ILookup<int, int> touching)
    {
        Dictionary<int, int> parent = [], depth = [];
        var waiting = new Queue<int>();
        foreach (var root in touching.Where(root => depth.TryAdd(root.Key, 0)))
        {
            for (waiting.Enqueue(root.Key); waiting.TryDequeue(out int bus);)
            {
                foreach (int member in touching[bus])
                {
                    int other = links[member].From + links[member].To - bus;
                    if (depth.TryAdd(other, depth[bus] + 1))
                    {
                        parent[other] = member;
                        waiting.Enqueue(other);
                    }
                }
            }
        }

        return (parent, depth);
    }
}
