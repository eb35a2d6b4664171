// Splits a graph in two: two triangles, joined by one light edge.
using TwoLevelAdmm.Partition;

Edge[] edges = [new(0, 1), new(1, 2), new(2, 0), new(3, 4), new(4, 5), new(5, 3), new(2, 3, Weight: 0.5)];
int[] partOf = Partitioner.Split(new Graph(vertexCount: 6, edges), parts: 2);

foreach (var part in Enumerable.Range(0, partOf.Length).GroupBy(vertex => partOf[vertex]))
{
    Console.WriteLine($"Together: {string.Join(", ", part)}");
}
