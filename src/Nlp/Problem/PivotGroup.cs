using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Nlp;

/// <summary>
/// Up to four variables and equality constraints that the factorization pivots together. A good group holds each of its
/// constraints with a variable on which that constraint depends strongly.
/// </summary>
public readonly struct PivotGroup
{
    private readonly Members _members;

    /// <summary>Groups the variables and constraints with these indices.</summary>
    public PivotGroup(ReadOnlySpan<int> variables, ReadOnlySpan<int> constraints)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(variables.Length + constraints.Length, Block.Width, "variables and constraints");
        variables.CopyTo(_members);
        constraints.CopyTo(_members[variables.Length..]);
        VariableCount = variables.Length;
        Count = variables.Length + constraints.Length;
    }

    internal int VariableCount { get; }

    internal int Count { get; }

    /// <summary>In a split problem, the name by which every part that holds this group knows it.</summary>
    internal long? SharedKey { get; init; }

    /// <summary>Whether another part owns the shared group. A copy has the owner's variables, without their limits.</summary>
    internal bool IsCopy { get; init; }

    /// <summary>Whether the group is singular by itself, and so must wait until its other neighbours are eliminated.</summary>
    internal bool IsLate { get; init; }

    /// <summary>The member in a lane: variables first, then constraints.</summary>
    internal int this[int lane] => _members[lane];

    internal bool IsSameAs(in PivotGroup other) =>
        (VariableCount, Count, SharedKey, IsCopy, IsLate) == (other.VariableCount, other.Count, other.SharedKey, other.IsCopy, other.IsLate)
        && ((ReadOnlySpan<int>)_members).SequenceEqual(other._members);

    [InlineArray(Block.Width)]
    private struct Members
    {
        private int _member;
    }
}
