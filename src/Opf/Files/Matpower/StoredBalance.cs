using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>The worst bus mismatches at the voltages and outputs that a case stores. Buses that couplers join count as one, since the flows between them are not stored.</summary>
/// <param name="Active">In MW, with the number of its bus.</param>
/// <param name="Reactive">In MVAr, likewise.</param>
/// <param name="Uncounted">How many buses count in part or not at all, because the power of some equipment there is unknown.</param>
internal sealed record StoredBalance((double Size, int Bus) Active, (double Size, int Bus) Reactive, int Uncounted)
{
    public static StoredBalance Of(Network network, Grid grid, CaseTables tables, StoredState? stored)
    {
        var joined = new DisjointSets(grid.Buses.Length);
        foreach (var branch in grid.Branches.Where(branch => branch.Data.IsCoupler))
        {
            joined.Join(branch.From, branch.To);
        }

        var surplus = new Complex[grid.Buses.Length];
        foreach (var (bus, mva) in Injections(network, grid, tables).Concat(DeviceTable.All.SelectMany(kind => kind.StoredInjections(tables, grid))))
        {
            surplus[joined.Root(bus)] += mva;
        }

        int[] all = [.. Enumerable.Range(0, surplus.Length)];
        int[] Among(HashSet<int>? numbers) => Array.FindAll(all, bus => numbers?.Contains(grid.Buses[bus].Data.Id) == true);
        int[] unknown = Among(stored?.UnknownPower), unknownReactive = [.. unknown.Union(Among(stored?.UnknownReactivePower))];
        (double, int) Worst(Func<Complex, double> part, int[] leftOut) => all.Except(leftOut.Select(joined.Root))
            .Select(bus => (Size: Math.Abs(part(surplus[bus])), Bus: grid.Buses[bus].Data.Id))
            .DefaultIfEmpty((Size: 0, Bus: grid.Buses[0].Data.Id))
            .MaxBy(mismatch => double.IsNaN(mismatch.Size) ? double.PositiveInfinity : mismatch.Size);
        return new(Worst(mva => mva.Real, unknown), Worst(mva => mva.Imaginary, unknownReactive), unknownReactive.Length);
    }

    private static IEnumerable<(int Bus, Complex Mva)> Injections(Network network, Grid grid, CaseTables tables)
    {
        Complex[] voltage = [.. network.Buses.Index().Where(bus => bus.Item.InService)
            .Select(bus => Complex.FromPolarCoordinates(tables.Bus[bus.Index, BusColumn.Vm], double.DegreesToRadians(tables.Bus[bus.Index, BusColumn.Va])))];
        foreach (var (k, (shuntMw, shuntMvar)) in grid.Shunts().Index())
        {
            yield return (k, (new Complex(-shuntMw, shuntMvar) * voltage[k] * Complex.Conjugate(voltage[k])) - new Complex(grid.Buses[k].Data.LoadMw, grid.Buses[k].Data.LoadMvar));
        }

        foreach (var unit in grid.Units)
        {
            yield return (unit.Bus, new(tables.Gen[unit.Row - 1, GenColumn.Pg], tables.Gen[unit.Row - 1, GenColumn.Qg]));
        }

        foreach (var (branch, _, from, to) in grid.Branches)
        {
            var inner = voltage[from] / Complex.FromPolarCoordinates(branch.TapRatio, double.DegreesToRadians(branch.ShiftDeg));
            var series = branch.IsCoupler || branch.IsIdleLoop ? 0 : (inner - voltage[to]) / new Complex(branch.ResistancePu, branch.ReactancePu);
            var halfShunt = new Complex(branch.ConductancePu, branch.ChargingPu) / 2;
            yield return (from, -grid.BaseMva * inner * Complex.Conjugate((halfShunt * inner) + series));
            yield return (to, -grid.BaseMva * voltage[to] * Complex.Conjugate((halfShunt * voltage[to]) - series));
        }
    }
}
