using System.Numerics;

namespace TwoLevelAdmm.Reports;

/// <summary>
/// Places a graph's nodes so that distances on the page follow the hops between them, since case files hold no
/// coordinates. Each pass pulls every node towards its distance from a few pivots, then each edge towards length 1,
/// in steps that shrink from pass to pass.
/// </summary>
internal sealed class GraphLayout
{
    private const int Passes = 40;
    private const float LastStep = 0.1f;

    // Pivots times nodes. Up to about 600 nodes, every node is a pivot.
    private const int PairsPerPass = 400_000;
    private const int FewestPivots = 24;

    private readonly List<int>[] _neighbours;
    private readonly (int From, int To)[] _edges;
    private readonly Vector2[] _places;

    // Seeded, so that the same result always gives the same picture.
    private readonly Random _random = new(1);

    private GraphLayout(int nodes, IEnumerable<(int From, int To)> links)
    {
        _edges = [.. links];
        _places = new Vector2[nodes];
        _neighbours = new List<int>[nodes];
        for (int node = 0; node < nodes; node++)
        {
            _neighbours[node] = [];
            _places[node] = new(_random.NextSingle(), _random.NextSingle());
        }

        foreach (var (from, to) in _edges)
        {
            _neighbours[from].Add(to);
            _neighbours[to].Add(from);
        }
    }

    /// <summary>The nodes' places, stretched to fill a rectangle.</summary>
    public static Vector2[] Arrange(int nodes, IEnumerable<(int From, int To)> links, Vector2 corner, Vector2 size)
    {
        var layout = new GraphLayout(nodes, links);
        layout.Relax();
        layout.TurnLongSideAcross();
        var low = layout._places.Aggregate(Vector2.Min);
        var high = layout._places.Aggregate(Vector2.Max);

        // A chain stays a line, in place of its rounding being stretched to the full height.
        var span = Vector2.Max(high - low, new(Math.Max(1, (high.X - low.X) / 3)));
        return Array.ConvertAll(layout._places, place => corner + (size * (((place - ((low + high) / 2)) / span) + new Vector2(0.5f))));
    }

    private void Relax()
    {
        var pivots = ChoosePivots();
        float longest = Math.Max(1, pivots.Max(pivot => pivot.Hops.Max()));
        float nodesPerPivot = (float)_places.Length / pivots.Length;
        for (int pass = 0; pass < Passes; pass++)
        {
            float step = longest * longest * MathF.Pow(LastStep / (longest * longest), pass / (Passes - 1f));
            _random.Shuffle(pivots);
            foreach (var (pivot, hops) in pivots)
            {
                for (int node = 0; node < _places.Length; node++)
                {
                    // A distant pivot stands in for the nodes around it.
                    float weight = Math.Min(nodesPerPivot, hops[node]) / Math.Max(1f, (float)hops[node] * hops[node]);
                    _places[node] += Math.Min(0.5f, step * weight) * Correction(node, pivot, hops[node]);
                }
            }

            _random.Shuffle(_edges);
            foreach (var (from, to) in _edges)
            {
                var move = Math.Min(1, step) / 2 * Correction(from, to, 1);
                _places[from] += move;
                _places[to] -= move;
            }
        }
    }

    /// <summary>The move that would put a node at the wanted distance from another.</summary>
    private Vector2 Correction(int node, int other, float wanted)
    {
        var offset = _places[node] - _places[other];
        float distance = offset.Length();
        return distance > 0 ? offset * ((wanted - distance) / distance) : Vector2.Zero;
    }

    /// <summary>Each pivot is the node farthest from those before it.</summary>
    private (int Node, int[] Hops)[] ChoosePivots()
    {
        var pivots = new (int Node, int[] Hops)[Math.Min(_places.Length, Math.Max(FewestPivots, PairsPerPass / _places.Length))];
        int[] nearest = [.. Enumerable.Repeat(int.MaxValue, _places.Length)];
        for (int k = 0; k < pivots.Length; k++)
        {
            int pivot = Array.IndexOf(nearest, nearest.Max());
            pivots[k] = (pivot, HopsFrom(pivot));
            for (int node = 0; node < nearest.Length; node++)
            {
                nearest[node] = Math.Min(nearest[node], pivots[k].Hops[node]);
            }
        }

        // Islands keep as far apart as the widest of them is across.
        int apart = 1 + pivots.Max(pivot => pivot.Hops.Max(hops => hops == int.MaxValue ? 0 : hops));
        Array.ForEach(pivots, pivot => pivot.Hops.AsSpan().Replace(int.MaxValue, apart));
        return pivots;
    }

    private int[] HopsFrom(int start)
    {
        int[] hops = [.. Enumerable.Repeat(int.MaxValue, _places.Length)];
        hops[start] = 0;
        var queue = new Queue<int>([start]);
        while (queue.TryDequeue(out int node))
        {
            foreach (int next in _neighbours[node])
            {
                if (hops[next] == int.MaxValue)
                {
                    hops[next] = hops[node] + 1;
                    queue.Enqueue(next);
                }
            }
        }

        return hops;
    }

    /// <summary>Rotates the picture so that its principal axis is level.</summary>
    private void TurnLongSideAcross()
    {
        var centre = _places.Aggregate(Vector2.Add) / _places.Length;
        var offsets = Array.ConvertAll(_places, place => place - centre);
        float angle = MathF.Atan2(offsets.Sum(o => 2 * o.X * o.Y), offsets.Sum(o => (o.X * o.X) - (o.Y * o.Y))) / 2;
        var turn = Matrix3x2.CreateRotation(-angle);
        for (int node = 0; node < _places.Length; node++)
        {
            _places[node] = Vector2.Transform(offsets[node], turn);
        }
    }
}
