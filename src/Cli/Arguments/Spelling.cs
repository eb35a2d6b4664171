namespace TwoLevelAdmm.Cli;

/// <summary>Finds the word that the user probably meant.</summary>
internal static class Spelling
{
    /// <summary>A question to append to a message, or nothing if no candidate is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates)
    {
        string word = Bare(typed);
        string? best = null;

        // One slip in three letters still leaves a word recognisable.
        int fewestEdits = Math.Max(1, word.Length / 3) + 1;
        foreach (string candidate in candidates)
        {
            string bare = Bare(candidate);
            bool isPart = word.Length >= 3 && bare.Length >= 3 && (bare.Contains(word, StringComparison.Ordinal) || word.StartsWith(bare, StringComparison.Ordinal));
            int edits = word == bare ? 0 : isPart ? 1 : Edits(word, bare);
            if (edits < fewestEdits && word.Length > 1)
            {
                (best, fewestEdits) = (candidate, edits);
            }
        }

        return best is null ? "" : $" Did you mean '{best}'?";
    }

    private static string Bare(string word) => word.TrimStart('-').ToLowerInvariant();

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    private static int Edits(string from, string to)
    {
        int[,] edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
