namespace TwoLevelAdmm.Opf;

/// <summary>What a file of another format holds for MATPOWER's tables beyond its network, row by row.</summary>
internal sealed class StoredState
{
    public List<(double VoltagePu, double BaseKv, int Zone, bool HoldsVoltage)> Buses { get; } = [];

    public List<(double Mw, double Mvar, double VoltagePu, double BaseMva)> Units { get; } = [];

    /// <summary>The load as the file adds it up: all its parts at 1 per unit, before distributed generation.</summary>
    public double StatedLoadMw { get; set; }

    /// <summary>The buses of equipment that was left out, where no balance can be expected.</summary>
    public HashSet<int> UnknownPower { get; } = [];

    /// <summary>The buses of equipment whose reactive power the file does not store.</summary>
    public HashSet<int> UnknownReactivePower { get; } = [];

    public void Fill(MatlabMatrix buses, MatlabMatrix units)
    {
        for (int k = 0; k < buses.Rows; k++)
        {
            (buses[k, BusColumn.Vm], buses[k, BusColumn.BaseKv], buses[k, BusColumn.Zone], bool holdsVoltage) = Buses[k];
            if (buses[k, BusColumn.Type] == BusType.Generator && !holdsVoltage)
            {
                buses[k, BusColumn.Type] = BusType.Load;
            }
        }

        for (int k = 0; k < units.Rows; k++)
        {
            (units[k, GenColumn.Pg], units[k, GenColumn.Qg], units[k, GenColumn.Vg], units[k, GenColumn.MBase]) = Units[k];
        }
    }
}
