namespace TwoLevelAdmm.Partition;

/// <summary>An undirected edge.</summary>
/// <param name="From">One end, counted from zero.</param>
/// <param name="To">The other end.</param>
/// <param name="Weight">The cost of putting the ends in different parts: finite and not negative.</param>
public readonly record struct Edge(int From, int To, double Weight = 1);
