namespace TwoLevelAdmm.Opf;

/// <summary>The parts of a network in which <see cref="NetworkValidator"/> can find a fault.</summary>
internal enum NetworkPart
{
    Whole,
    BaseMva,
    Bus,
    Generator,
    GeneratorCost,
    ReactiveCost,
    Branch,
    DcLine,
    DcLineCost,
    Store,
}
