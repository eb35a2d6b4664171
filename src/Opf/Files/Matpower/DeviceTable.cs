using System.Numerics;

namespace TwoLevelAdmm.Opf;

/// <summary>All that case files know of a kind of device whose table a case may lack.</summary>
internal abstract class DeviceTable
{
    public static readonly DeviceTable[] All = [new DcLineTable(), new StorageTable()];

    /// <summary>The fields that it reads, its own table first.</summary>
    public abstract string[] Fields { get; }

    public string Name => Fields[0];

    /// <summary>The columns that its table must have.</summary>
    public abstract int Columns { get; }

    /// <summary>The names of its columns in a solved case, between blanks.</summary>
    public abstract string Headings { get; }

    public MatlabMatrix Find(CaseTables tables) => tables.Table(Name, Columns, optional: true);

    /// <summary>The field that holds a part of a network, if it is one of its own.</summary>
    public abstract string? FieldOf(NetworkPart part);

    /// <summary>The network with this kind's items.</summary>
    public abstract Network Read(CaseTables tables, Network network, HashSet<int> droppedBuses);

    /// <summary>Sets its fields from a network's items.</summary>
    public abstract void Write(Network network, MatlabStruct fields, Func<int, double> voltageAt);

    /// <summary>A copy of its table, with a result in it.</summary>
    public abstract MatlabMatrix Solved(CaseTables tables, OpfResult result, Func<int, double> voltageAt);

    /// <summary>What a grid's items give their buses, by index, at the state that the table stores.</summary>
    public abstract IEnumerable<(int Bus, Complex Mva)> StoredInjections(CaseTables tables, Grid grid);
}
