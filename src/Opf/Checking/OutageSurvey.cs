namespace TwoLevelAdmm.Opf;

/// <summary>Works out what is left of a network after a contingency. It may be used by many threads at once.</summary>
internal sealed class OutageSurvey
{
    private readonly Network _emergency;

    // The branches at each bus, both by their indices in the network.
    private readonly List<(int Branch, int FarBus)>[] _links;
    private readonly int[] _islands;

    public OutageSurvey(Network network)
    {
        _emergency = network with { Branches = [.. network.Branches.Select(branch => branch.EmergencyRatingMva is { } rating ? branch with { RatingMva = rating } : branch)] };
        var indexOfBus = network.Buses.Index().Where(bus => bus.Item.InService).ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        _links = [.. network.Buses.Select(_ => new List<(int, int)>())];
        foreach (var (index, branch) in network.Branches.Index())
        {
            if (branch.InService && indexOfBus.TryGetValue(branch.From, out int from) && indexOfBus.TryGetValue(branch.To, out int to))
            {
                _links[from].Add((index, to));
                _links[to].Add((index, from));
            }
        }

        _islands = Pieces(new bool[network.Branches.Count]);
    }

    /// <summary>
    /// The network at its emergency ratings, without the lost equipment and the buses that are cut off from the largest
    /// piece of their island. Of equal pieces, the one with the earliest bus stays.
    /// </summary>
    /// <exception cref="InputException">The contingency names a row that the network lacks.</exception>
    public (Network Left, double LostLoadMw) After(Contingency contingency)
    {
        var left = _emergency with
        {
            Generators = Without(_emergency.Generators, contingency.Generators, unit => unit with { InService = false }, ConstraintSweep.UnitItem),
            Branches = Without(_emergency.Branches, contingency.Branches, branch => branch with { InService = false }, ConstraintSweep.BranchItem),
        };
        var cutOff = contingency.Branches.Count == 0 ? [] : CutOffRows(contingency.Branches);
        return (left with { Buses = Without(left.Buses, cutOff, bus => bus with { InService = false }, ConstraintSweep.BusItem) }, cutOff.Sum(row => left.Buses[row - 1].LoadMw));

        IReadOnlyList<T> Without<T>(IReadOnlyList<T> all, IReadOnlyList<int> rows, Func<T, T> switchedOff, string item)
        {
            if (rows.Count == 0)
            {
                return all;
            }

            T[] changed = [.. all];
            foreach (int row in rows)
            {
                changed[row >= 1 && row <= all.Count ? row - 1 : throw Unknown(item, row)] = switchedOff(all[row - 1]);
            }

            return changed;
        }

        InputException Unknown(string item, int row) => new(FormattableString.Invariant($"Contingency '{contingency.Name}': {_emergency.Name} has no {item} {row}."));
    }

    private List<int> CutOffRows(IReadOnlyList<int> lostRows)
    {
        bool[] isLost = new bool[_emergency.Branches.Count];
        foreach (int row in lostRows)
        {
            isLost[row - 1] = true;
        }

        int[] pieces = Pieces(isLost);
        int[] sizes = new int[pieces.Length];
        Array.ForEach(pieces, piece => sizes[piece]++);

        // An island's first bus is also the first of one of its pieces.
        int[] keptPiece = [.. _islands];
        for (int bus = 0; bus < pieces.Length; bus++)
        {
            if (sizes[bus] > sizes[keptPiece[_islands[bus]]])
            {
                keptPiece[_islands[bus]] = bus;
            }
        }

        return [.. Enumerable.Range(1, pieces.Length).Where(row => pieces[row - 1] != keptPiece[_islands[row - 1]])];
    }

    /// <summary>For each bus, the first bus that it is connected to.</summary>
    private int[] Pieces(bool[] isLost)
    {
        int[] pieces = new int[_links.Length];
        Array.Fill(pieces, -1);
        var waiting = new Stack<int>();
        for (int first = 0; first < pieces.Length; first++)
        {
            if (pieces[first] >= 0)
            {
                continue;
            }

            waiting.Push(pieces[first] = first);
            while (waiting.TryPop(out int bus))
            {
                foreach (var (branch, far) in _links[bus])
                {
                    if (pieces[far] < 0 && !isLost[branch])
                    {
                        pieces[far] = first;
                        waiting.Push(far);
                    }
                }
            }
        }

        return pieces;
    }
}
