using TwoLevelAdmm.Opf;
using static TwoLevelAdmm.Opf.BusIndex;

namespace TwoLevelAdmm.Admm;

/// <summary>The paper's coupling: every copy of a boundary bus's e and f must equal a global copy, which the bus's owner keeps.</summary>
internal sealed class BusCoupling : BorderCoupling
{
    public BusCoupling(AcModel model, Border[] borders)
        : base(model, borders)
    {
        Dictionary<int, int> firstRowOf = [];
        for (int side = 0; side < borders.Length; side++)
        {
            Offered[side].AddRange(borders[side].Ghosts.SelectMany(RowsOf));
            Collected[side].AddRange(borders[side].OwnBuses.SelectMany(RowsOf));
        }

        int[] RowsOf(int bus)
        {
            if (firstRowOf.TryAdd(bus, Count))
            {
                double box = Math.Min(model.Grid.Buses[bus].Data.MaxVoltagePu, Unbounded);
                AddVariable(Angle(bus), box);
                AddVariable(Magnitude(bus), box);
            }

            return [firstRowOf[bus], firstRowOf[bus] + 1];
        }
    }
}
