using System.Numerics;

namespace TwoLevelAdmm.Reports;

/// <summary>Keeps the map's discs from covering each other.</summary>
internal static class Discs
{
    private const int Passes = 60;

    // Centres keep this multiple of the two radii apart, which leaves room to see the lines.
    private const float Spacing = 1.5f;

    /// <summary>Pushes overlapping discs apart, and keeps them on the page.</summary>
    public static void Separate(Vector2[] centres, float[] radii, Vector2 page)
    {
        float reach = 2 * Spacing * radii.Max();
        for (int pass = 0; pass < Passes; pass++)
        {
            // In order from left to right, each disc meets only the next few.
            int[] order = [.. Enumerable.Range(0, centres.Length).OrderBy(disc => centres[disc].X)];
            for (int k = 0; k < order.Length; k++)
            {
                int disc = order[k];
                for (int next = k + 1; next < order.Length && centres[order[next]].X - centres[disc].X < reach; next++)
                {
                    Push(ref centres[disc], ref centres[order[next]], Spacing * (radii[disc] + radii[order[next]]));
                }

                var inset = new Vector2(radii[disc] + 2);
                centres[disc] = Vector2.Clamp(centres[disc], inset, page - inset);
            }
        }
    }

    private static void Push(ref Vector2 first, ref Vector2 second, float wanted)
    {
        float distance = Vector2.Distance(first, second);
        if (distance < wanted)
        {
            var move = (distance > 0 ? (second - first) / distance : Vector2.UnitY) * ((wanted - distance) / 2);
            first -= move;
            second += move;
        }
    }
}
