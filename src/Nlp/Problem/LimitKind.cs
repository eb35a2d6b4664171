namespace TwoLevelAdmm.Nlp;

internal enum LimitKind : byte
{
    Free,
    Bounded,
    Fixed,
}
