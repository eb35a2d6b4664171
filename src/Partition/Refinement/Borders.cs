using System.Runtime.CompilerServices;

namespace TwoLevelAdmm.Partition;

/// <summary>
/// A snapshot of which parts touch, and where. A border belongs to one part and faces one neighbour,
/// so two touching parts have a border each. A part's borders are numbered consecutively.
/// </summary>
internal sealed class Borders
{
    private readonly int[] firstBorder;
    private readonly List<int> neighbours = [];
    private readonly List<int> firstVertex = [];
    private readonly int[] vertices;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Borders(Assignment split)
    {
        (int[] vertex, int[] faces) = FindContacts(split);
        int[] byNeighbour = Indices.GroupBy(faces, split.PartCount).Members;
        (vertex, faces) = (Indices.Gather(vertex, byNeighbour), Indices.Gather(faces, byNeighbour));
        (int[] start, int[] byPart) = Indices.GroupBy(Indices.Gather(split.PartOf, vertex), split.PartCount);
        (vertices, faces) = (Indices.Gather(vertex, byPart), Indices.Gather(faces, byPart));

        firstBorder = new int[split.PartCount + 1];
        for (int part = 0; part < split.PartCount; part++)
        {
            for (int i = start[part]; i < start[part + 1]; i++)
            {
                if (i == start[part] || faces[i] != faces[i - 1])
                {
                    neighbours.Add(faces[i]);
                    firstVertex.Add(i);
                }
            }

            firstBorder[part + 1] = neighbours.Count;
        }

        firstVertex.Add(vertices.Length);
    }

    public int First(int part) => firstBorder[part];

    public int End(int part) => firstBorder[part + 1];

    public int Neighbour(int border) => neighbours[border];

    /// <summary>The vertices of the border's own part that touch its neighbour.</summary>
    public ReadOnlySpan<int> Vertices(int border) => vertices.AsSpan(firstVertex[border], firstVertex[border + 1] - firstVertex[border]);

    /// <summary>Every vertex with each foreign part it touches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Vertex, int[] Faces) FindContacts(Assignment split)
    {
        List<int> vertex = [], faces = [];
        int[] partOf = split.PartOf;
        var lastToTouch = new int[split.PartCount];
        for (int v = 0; v < partOf.Length; v++)
        {
            foreach (Arc arc in split.Graph.ArcsOf(v))
            {
                int other = partOf[arc.To];
                if (other != partOf[v] && lastToTouch[other] != v + 1)
                {
                    lastToTouch[other] = v + 1;
                    vertex.Add(v);
                    faces.Add(other);
                }
            }
        }

        return (vertex.ToArray(), faces.ToArray());
    }
}
