namespace TwoLevelAdmm.Opf;

/// <summary>A node of the network.</summary>
/// <param name="Id">The bus number: a label that is unique in its network.</param>
public sealed record Bus(int Id)
{
    /// <summary>A name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>False drops the bus and everything attached to it.</summary>
    public bool InService { get; init; } = true;

    /// <summary>Whether the bus fixes the angles of its island.</summary>
    public bool IsReference { get; init; }

    /// <summary>Whether it is the inner point of a three-winding transformer, and no bus of the real network.</summary>
    public bool IsStarPoint { get; init; }

    /// <summary>The angle that the bus keeps if it is the reference.</summary>
    public double AngleDeg { get; init; }

    /// <summary>The control area, for solving one region per area.</summary>
    public int Area { get; init; } = 1;

    /// <summary>Active demand.</summary>
    public double LoadMw { get; init; }

    /// <summary>Reactive demand.</summary>
    public double LoadMvar { get; init; }

    /// <summary>Active power that the shunt draws at 1 per unit.</summary>
    public double ShuntMw { get; init; }

    /// <summary>Reactive power that the shunt injects at 1 per unit.</summary>
    public double ShuntMvar { get; init; }

    /// <summary>The lowest voltage magnitude allowed.</summary>
    public double MinVoltagePu { get; init; } = 0.9;

    /// <summary>The highest voltage magnitude allowed.</summary>
    public double MaxVoltagePu { get; init; } = 1.1;
}
