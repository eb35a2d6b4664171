namespace TwoLevelAdmm.Nlp;

internal enum SlotKind
{
    Padding,
    Variable,
    Multiplier,

    /// <summary>A variable of a group that must wait for its neighbours.</summary>
    LateVariable,
}

/// <summary>What a part tells of its structure: its shared groups, and which pairs of them its Schur complement joins.</summary>
/// <param name="Keys">Each shared group's name.</param>
/// <param name="Slots">What each of their slots holds.</param>
/// <param name="Blocks">The groups of each block of the Schur complement, in the order in which its values are sent.</param>
internal sealed record PartShape(long[] Keys, SlotKind[] Slots, MatrixEntry[] Blocks)
{
    public static void Write(KktLayout layout, int variableCount, Message message)
    {
        var pattern = layout.Pattern;
        message.Write(layout.Shared.Length, pattern.BlockCount - pattern.ColumnStart[pattern.InteriorCount]);
        foreach (var group in layout.Shared)
        {
            message.Write(group.SharedKey!.Value);
        }

        var unknowns = layout.Unknowns.AsSpan(pattern.InteriorCount * Block.Width);
        for (int slot = 0; slot < unknowns.Length; slot++)
        {
            var variable = layout.Shared[slot / Block.Width].IsLate ? SlotKind.LateVariable : SlotKind.Variable;
            message.Write((int)(unknowns[slot] < 0 ? SlotKind.Padding : unknowns[slot] < variableCount ? variable : SlotKind.Multiplier));
        }

        for (int column = pattern.InteriorCount; column < pattern.Count; column++)
        {
            for (int p = pattern.ColumnStart[column]; p < pattern.ColumnStart[column + 1]; p++)
            {
                message.Write(pattern.Rows[p] - pattern.InteriorCount, column - pattern.InteriorCount);
            }
        }
    }

    public static PartShape Read(Message message)
    {
        int groups = message.ReadIndex(message.Unread + 1), blocks = message.ReadIndex(message.Unread + 1);
        return new(
            [.. Enumerable.Range(0, groups).Select(_ => (long)message.Read())],
            [.. Enumerable.Range(0, groups * Block.Width).Select(_ => message.ReadChoice<SlotKind>())],
            [.. Enumerable.Range(0, blocks).Select(_ => new MatrixEntry(message.ReadIndex(groups), message.ReadIndex(groups)))]);
    }

    public bool IsSameAs(PartShape other) => Keys.SequenceEqual(other.Keys) && Slots.SequenceEqual(other.Slots) && Blocks.SequenceEqual(other.Blocks);
}
