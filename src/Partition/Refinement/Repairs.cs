namespace TwoLevelAdmm.Partition;

/// <summary>Mends what moves across a border cannot: empty parts, parts in pieces, and overload with no room within reach.</summary>
internal static class Repairs
{
    /// <summary>Gives each empty part the most loosely held vertex that another part can spare.</summary>
    public static void FillEmptyParts(Assignment split)
    {
        MaxHeap? loosest = null;
        for (int part = 0; part < split.PartCount; part++)
        {
            while (split.Sizes[part] == 0)
            {
                loosest ??= ByLooseness(split);
                int vertex = loosest.Pop();
                if (split.Sizes[split.PartOf[vertex]] > 1)
                {
                    split.Move(vertex, part);
                }
            }
        }
    }

    /// <summary>Moves loosely held vertices from overfull parts to the emptiest part, whether or not they touch it.</summary>
    public static void Spill(Assignment split)
    {
        var roomiest = new MaxHeap(split.PartCount);
        for (int part = 0; part < split.PartCount; part++)
        {
            roomiest.Set(part, split.Room(part));
        }

        for (MaxHeap loosest = ByLooseness(split); loosest.Count > 0;)
        {
            int vertex = loosest.Pop(), from = split.PartOf[vertex], to = roomiest.Top;
            long weight = split.Graph.VertexWeights[vertex];
            if (split.Room(from) >= 0 || weight == 0 || weight > split.Room(to) || split.Sizes[from] == 1)
            {
                continue;
            }

            split.Move(vertex, to);
            roomiest.Set(from, split.Room(from));
            roomiest.Set(to, split.Room(to));
        }
    }

    /// <summary>Hands each piece of a part, other than its heaviest, to the neighbour it is most strongly joined to, by preference one with room.</summary>
    /// <param name="split">The split to change.</param>
    /// <param name="overfill">How far that may take the neighbour over its cap.</param>
    /// <returns>Whether any piece moved.</returns>
    public static bool JoinStrayPieces(Assignment split, long overfill)
    {
        (int[] pieceOf, int count) = split.Graph.Pieces(split.PartOf, split.PartOf);
        if (count == split.PartCount)
        {
            return false;
        }

        Adjacency pieces = split.Graph.Contract(pieceOf, count);
        int[] partOfPiece = Indices.Scatter(split.PartOf, pieceOf, count);
        int[] mainPiece = Indices.Scatter(Indices.Identity(count), partOfPiece, split.PartCount);
        for (int piece = 0; piece < count; piece++)
        {
            if (pieces.VertexWeights[piece] > pieces.VertexWeights[mainPiece[partOfPiece[piece]]])
            {
                mainPiece[partOfPiece[piece]] = piece;
            }
        }

        (int[] start, int[] members) = Indices.GroupBy(pieceOf, count);
        bool moved = false;
        for (int piece = 0; piece < count; piece++)
        {
            if (mainPiece[partOfPiece[piece]] == piece)
            {
                continue;
            }

            int target = -1;
            long strongest = 0;
            bool targetFits = false;
            foreach (Arc arc in pieces.ArcsOf(piece))
            {
                int part = partOfPiece[arc.To];
                long spare = split.Room(part) - pieces.VertexWeights[piece];
                bool fits = spare >= 0;
                if (mainPiece[part] == arc.To && spare >= -overfill && (fits == targetFits ? arc.Weight > strongest : fits))
                {
                    (target, strongest, targetFits) = (part, arc.Weight, fits);
                }
            }

            if (target < 0)
            {
                continue;
            }

            for (int m = start[piece]; m < start[piece + 1]; m++)
            {
                split.Move(members[m], target);
            }

            moved = true;
        }

        return moved;
    }

    /// <summary>All vertices, those with the least edge weight into their own part first.</summary>
    private static MaxHeap ByLooseness(Assignment split)
    {
        var heap = new MaxHeap(split.Graph.VertexCount);
        for (int v = 0; v < split.Graph.VertexCount; v++)
        {
            long hold = 0;
            foreach (Arc arc in split.Graph.ArcsOf(v))
            {
                hold += split.PartOf[arc.To] == split.PartOf[v] ? arc.Weight : 0;
            }

            heap.Set(v, -hold);
        }

        return heap;
    }
}
