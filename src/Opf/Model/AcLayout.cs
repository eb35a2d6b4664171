using TwoLevelAdmm.Nlp;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Opf;

/// <summary>Where a branch's terms lie in an <see cref="AcModel"/>. A row that the model does not have is −1.</summary>
internal struct BranchPlaces
{
    public int From, To;

    /// <summary>How far into each end's balance rows the other end's two entries are.</summary>
    public int FromNeighbour, ToNeighbour;

    public int FromRatingRow, ToRatingRow, AngleRow;

    /// <summary>One over the rating, in per unit; zero for a coupler, whose rating rows <see cref="Couplers"/> fills.</summary>
    public double InverseRating;
}

/// <summary>
/// Numbers the variables, rows and derivative entries of an <see cref="AcModel"/>. The buses' come first, as
/// <see cref="BusIndex"/> says. A tie-line's rating holds at its own end only, and its angle
/// limits belong to the region at its from end, so that the regions' rows together are the whole network's.
/// </summary>
internal sealed class AcLayout
{
    /// <summary>Each bus has three Hessian entries, and each branch four that join its ends.</summary>
    public const int BusEntries = 3, BranchEntries = 4;

    private readonly Grid _grid;
    private readonly bool _rectangular;

    public AcLayout(Grid grid, Coordinates coordinates, ModelTerms terms)
    {
        (_grid, _rectangular) = (grid, coordinates == Coordinates.Rectangular);
        Branches = new BranchPlaces[grid.Branches.Length];
        int rows = CountFor(grid.OwnBusCount);
        for (int k = 0; k < Branches.Length; k++)
        {
            var (data, _, from, to) = grid.Branches[k];
            bool rated = double.IsFinite(data.RatingMva);
            Branches[k] = new()
            {
                From = from,
                To = to,
                FromRatingRow = rated && grid.Owns(from) ? rows++ : -1,
                ToRatingRow = rated && grid.Owns(to) ? rows++ : -1,
                AngleRow = (double.IsFinite(data.MinAngleDeg) || double.IsFinite(data.MaxAngleDeg)) && grid.Owns(from) && from != to ? rows++ : -1,
                InverseRating = data.IsCoupler ? 0 : InverseRating(grid, data),
            };
        }

        FirstMagnitudeRow = rows;
        rows += _rectangular ? grid.Buses.Length : 0;
        Injections = new(grid, terms, new(_rectangular ? VoltageForm.Rectangular : VoltageForm.Polar, CountFor(grid.Buses.Length), rows)
        {
            RatingRows = k => (Branches[k].FromRatingRow, Branches[k].ToRatingRow),
        });
        VariableCount = CountFor(grid.Buses.Length) + Injections.VariableCount;
        RowStart = new int[rows + Injections.RowCount + 1];
        TermEntries = new int[Injections.Terms.Count];
        Jacobian = PlaceJacobian();
    }

    public BranchPlaces[] Branches { get; }

    public Injections Injections { get; }

    public int VariableCount { get; }

    /// <summary>In rectangular coordinates, the row of the first bus's e² + f².</summary>
    public int FirstMagnitudeRow { get; }

    /// <summary>Each row's first Jacobian entry. A balance row starts with its own bus's two.</summary>
    public int[] RowStart { get; }

    /// <summary>The Jacobian entry of each of the injections' terms.</summary>
    public int[] TermEntries { get; }

    public MatrixEntry[] Jacobian { get; }

    public int HessianCount => (BusEntries * _grid.Buses.Length) + (BranchEntries * Branches.Length) + Injections.HessianPattern.Length;

    public static double InverseRating(Grid grid, Branch branch) => grid.BaseMva / Math.Max(branch.RatingMva, 1e-6);

    public MatrixEntry[] Hessian()
    {
        var entries = new MatrixEntry[HessianCount];
        int next = 0;
        for (int first = 0; first < CountFor(_grid.Buses.Length); first += 2)
        {
            (entries[next++], entries[next++], entries[next++]) = (new(first, first), new(first + 1, first), new(first + 1, first + 1));
        }

        foreach (var branch in Branches)
        {
            int from = Angle(branch.From), to = Angle(branch.To);
            (entries[next++], entries[next++], entries[next++], entries[next++]) = (new(to, from), new(to, from + 1), new(to + 1, from), new(to + 1, from + 1));
        }

        Injections.HessianPattern.CopyTo(entries, next);
        return entries;
    }

    private MatrixEntry[] PlaceJacobian()
    {
        int[] widths = PlaceNeighbours();
        var lengths = RowStart.AsSpan(1);
        for (int row = 0; row < CountFor(_grid.OwnBusCount); row++)
        {
            lengths[row] = widths[BusOfRow(row)];
        }

        foreach (var branch in Branches)
        {
            foreach (int row in (ReadOnlySpan<int>)[branch.FromRatingRow, branch.ToRatingRow, branch.AngleRow])
            {
                if (row >= 0)
                {
                    lengths[row] = row == branch.AngleRow && !_rectangular ? 2 : 4;
                }
            }
        }

        lengths.Slice(FirstMagnitudeRow, _rectangular ? _grid.Buses.Length : 0).Fill(2);
        for (int k = 0; k < TermEntries.Length; k++)
        {
            TermEntries[k] = lengths[Injections.Terms[k].Row]++;
        }

        Sparse.Accumulate(RowStart);
        var entries = new MatrixEntry[RowStart[^1]];
        for (int bus = 0; bus < _grid.Buses.Length; bus++)
        {
            ListBalance(bus, 0, bus);
            List(_rectangular ? FirstMagnitudeRow + bus : -1, 0, Angle(bus), Magnitude(bus));
        }

        foreach (var branch in Branches)
        {
            ReadOnlySpan<int> all = [Angle(branch.From), Magnitude(branch.From), Angle(branch.To), Magnitude(branch.To)];
            ListBalance(branch.From, branch.FromNeighbour, branch.To);
            ListBalance(branch.To, branch.ToNeighbour, branch.From);
            List(branch.FromRatingRow, 0, all);
            List(branch.ToRatingRow, 0, all);
            List(branch.AngleRow, 0, _rectangular ? all : [all[0], all[2]]);
        }

        for (int k = 0; k < TermEntries.Length; k++)
        {
            List(Injections.Terms[k].Row, TermEntries[k], Injections.Terms[k].Variable);
            TermEntries[k] += RowStart[Injections.Terms[k].Row];
        }

        return entries;

        void ListBalance(int bus, int offset, int other)
        {
            List(_grid.Owns(bus) ? ActiveRow(bus) : -1, offset, Angle(other), Magnitude(other));
            List(_grid.Owns(bus) ? ReactiveRow(bus) : -1, offset, Angle(other), Magnitude(other));
        }

        void List(int row, int offset, params ReadOnlySpan<int> columns)
        {
            for (int k = 0; k < columns.Length && row >= 0; k++)
            {
                entries[RowStart[row] + offset + k] = new(row, columns[k]);
            }
        }
    }

    /// <summary>Gives each bus's distinct neighbours a place in its balance rows, and returns how many voltage entries those rows have.</summary>
    private int[] PlaceNeighbours()
    {
        int[] widths = new int[_grid.Buses.Length];
        Array.Fill(widths, 2);
        var firstBetween = new Dictionary<long, int>(Branches.Length);
        for (int k = 0; k < Branches.Length; k++)
        {
            ref var branch = ref Branches[k];
            if (branch.From == branch.To)
            {
                continue;
            }

            long pair = ((long)Math.Min(branch.From, branch.To) * widths.Length) + Math.Max(branch.From, branch.To);
            if (firstBetween.TryAdd(pair, k))
            {
                (branch.FromNeighbour, branch.ToNeighbour) = (widths[branch.From], widths[branch.To]);
                widths[branch.From] += 2;
                widths[branch.To] += 2;
            }
            else
            {
                var twin = Branches[firstBetween[pair]];
                (branch.FromNeighbour, branch.ToNeighbour) = twin.From == branch.From ? (twin.FromNeighbour, twin.ToNeighbour) : (twin.ToNeighbour, twin.FromNeighbour);
            }
        }

        return widths;
    }
}
