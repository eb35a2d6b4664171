namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Puts unknowns into blocks: first as the problem asks, then by itself. A row's multiplier has a zero diagonal, so it
/// is matched with a variable of that row, a large entry first, and the two share a block.
/// </summary>
internal sealed class PivotGrouping
{
    private readonly Derivatives _derivatives;

    /// <summary>For each unknown, four times its block plus its lane; or −1.</summary>
    private readonly int[] _lanes;

    public PivotGrouping(Derivatives derivatives, IReadOnlyList<PivotGroup> hints, ReadOnlySpan<LimitKind> kinds)
    {
        _derivatives = derivatives;
        _lanes = new int[kinds.Length];
        Array.Fill(_lanes, -1);
        foreach (var group in hints)
        {
            for (int lane = 0; lane < group.Count; lane++)
            {
                bool isVariable = lane < group.VariableCount;
                int unknown = group[lane] + (isVariable ? 0 : derivatives.VariableCount);
                if ((uint)group[lane] >= (isVariable ? derivatives.VariableCount : derivatives.RowCount) || IsGrouped(unknown))
                {
                    throw new ArgumentException($"PivotGroups[{Count}] names {(isVariable ? "variable" : "constraint")} {group[lane]}, which does not exist or is grouped already.");
                }

                _lanes[unknown] = isVariable && kinds[unknown] == LimitKind.Fixed ? -1 : (Count * Block.Width) + lane;
            }

            if (group.SharedKey is not null)
            {
                Shared.Add((Count, group));
            }

            if (group.IsLate)
            {
                Late.Add(Count);
            }

            Count++;
        }
    }

    public int Count { get; private set; }

    public List<(int Block, PivotGroup Group)> Shared { get; } = [];

    /// <summary>The blocks of the late groups.</summary>
    public List<int> Late { get; } = [];

    public bool IsGrouped(int unknown) => _lanes[unknown] >= 0;

    /// <summary>Places every unknown that needs a slot and has none, and returns all lanes.</summary>
    public int[] Complete(bool[] needsSlot)
    {
        bool[] loose = new bool[_lanes.Length];
        for (int unknown = 0; unknown < loose.Length; unknown++)
        {
            loose[unknown] = needsSlot[unknown] && !IsGrouped(unknown);
        }

        if (loose.Contains(true))
        {
            Pack(loose, Match(loose));
        }

        return _lanes;
    }

    /// <summary>A maximum matching of loose rows with loose variables, by shortest augmenting paths. Returns each unknown's partner, or −1.</summary>
    private int[] Match(bool[] loose)
    {
        int n = _derivatives.VariableCount;
        int[] partner = new int[loose.Length], reachedFrom = new int[n], searchOf = new int[n];
        Array.Fill(partner, -1);
        Array.Fill(searchOf, -1);
        var queue = new Queue<int>();
        for (int root = n; root < loose.Length; root++)
        {
            queue.Clear();
            int free = -1;
            for (int row = loose[root] ? root : -1; row >= 0 && free < 0; row = queue.Count > 0 ? queue.Dequeue() : -1)
            {
                double largest = -1;
                for (int e = _derivatives.RowStart[row - n]; e < _derivatives.RowStart[row - n + 1]; e++)
                {
                    int variable = _derivatives.Columns[e];
                    if (loose[variable] && searchOf[variable] != root)
                    {
                        (searchOf[variable], reachedFrom[variable]) = (root, row);
                        if (partner[variable] >= 0)
                        {
                            queue.Enqueue(partner[variable]);
                        }
                        else if (!(Math.Abs(_derivatives.Jacobian[e]) <= largest))
                        {
                            (largest, free) = (Math.Abs(_derivatives.Jacobian[e]), variable);
                        }
                    }
                }
            }

            while (free >= 0)
            {
                int row = reachedFrom[free];
                int released = partner[row];
                (partner[row], partner[free]) = (free, row);
                free = released;
            }
        }

        return partner;
    }

    /// <summary>Fills each block with a variable, its partner, and then neighbours and theirs, so that little is padding.</summary>
    private void Pack(bool[] loose, int[] partner)
    {
        int n = _derivatives.VariableCount;
        var neighbours = new List<int>?[n];
        foreach (var (row, column) in _derivatives.HessianEntries)
        {
            Relate(row, column);
        }

        for (int row = 0; row < _derivatives.RowCount; row++)
        {
            var columns = _derivatives.ColumnsOf(row);
            for (int i = 1; i < columns.Length; i++)
            {
                Relate(columns[i - 1], columns[i]);
            }
        }

        List<int> members = [];
        for (int seed = 0; seed < loose.Length; seed++)
        {
            members.Clear();
            Take(seed);
            for (int i = 0; i < members.Count && members.Count < Block.Width; i++)
            {
                if (members[i] < n)
                {
                    neighbours[members[i]]?.ForEach(Take);
                }
            }

            // Variables come before multipliers, for the solver that cannot pivot.
            members.Sort();
            for (int lane = 0; lane < members.Count; lane++)
            {
                _lanes[members[lane]] = (Count * Block.Width) + lane;
            }

            Count += members.Count > 0 ? 1 : 0;
        }

        void Relate(int first, int second)
        {
            if (first != second && loose[first] && loose[second])
            {
                (neighbours[first] ??= []).Add(second);
                (neighbours[second] ??= []).Add(first);
            }
        }

        void Take(int unknown)
        {
            if (loose[unknown] && members.Count + (partner[unknown] < 0 ? 1 : 2) <= Block.Width)
            {
                loose[unknown] = false;
                members.Add(unknown);
                if (partner[unknown] >= 0)
                {
                    loose[partner[unknown]] = false;
                    members.Add(partner[unknown]);
                }
            }
        }
    }
}
