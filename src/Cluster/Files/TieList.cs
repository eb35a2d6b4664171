using System.Security.Cryptography;
using System.Text;
using TwoLevelAdmm.Opf;
using static System.FormattableString;

namespace TwoLevelAdmm.Cluster;

/// <summary>A bus, by its region's name and its number there.</summary>
[GenerateSerializer, Immutable]
internal sealed record TieEnd(string Region, int Bus)
{
    public override string ToString() => Invariant($"{Region} {Bus}");
}

/// <param name="From">The end with the tap.</param>
/// <param name="To">The other end.</param>
/// <param name="Values">One for each of <see cref="TieList.Quantities"/>.</param>
/// <param name="Line">Its line in the file.</param>
[GenerateSerializer, Immutable]
internal sealed record Tie(TieEnd From, TieEnd To, double[] Values, int Line)
{
    public string Name => $"tie-line from {From} to {To}";

    public Branch ToBranch(int from, int to) => new(from, to)
    {
        ResistancePu = Values[0],
        ReactancePu = Values[1],
        ChargingPu = Values[2],
        RatingMva = Values[3],
        TapRatio = Values[4],
        ShiftDeg = Values[5],
        MinAngleDeg = Values[6],
        MaxAngleDeg = Values[7],
    };
}

/// <summary>The tie-lines that operators have agreed, in an order that does not depend on that of a file's rows.</summary>
internal sealed class TieList
{
    /// <summary>The power base of the tie-lines, and so of the run.</summary>
    public const double BaseMva = 100;

    public static readonly string[] Quantities = ["r", "x", "b", "rating_mva", "tap", "shift_deg", "angle_min_deg", "angle_max_deg"];

    public TieList(IReadOnlyList<Tie> ties)
    {
        Regions = [.. ties.SelectMany(tie => (string[])[tie.From.Region, tie.To.Region]).Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.OrdinalIgnoreCase)];
        Ties = [.. ties.Select(tie => tie with { From = Spelt(tie.From), To = Spelt(tie.To) }).OrderBy(Text, StringComparer.Ordinal)];
        Ends = [.. Ties.SelectMany(tie => (TieEnd[])[tie.From, tie.To]).Distinct().OrderBy(end => IndexOf(end.Region)).ThenBy(end => end.Bus)];

        TieEnd Spelt(TieEnd end) => end with { Region = Regions[IndexOf(end.Region)] };
    }

    /// <summary>The regions' names, whose alphabetical order numbers them. Letter case does not count.</summary>
    public string[] Regions { get; }

    public Tie[] Ties { get; }

    /// <summary>Every end once, by region and then by number.</summary>
    public TieEnd[] Ends { get; }

    /// <summary>The same for all lists that say the same.</summary>
    public Guid Id => new(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', Ties.Select(Text)))).AsSpan(0, 16));

    /// <summary>A region's place, or −1.</summary>
    public int IndexOf(string region) => Array.FindIndex(Regions, name => name.Equals(region, StringComparison.OrdinalIgnoreCase));

    public IEnumerable<Tie> TiesOf(int region) => Ties.Where(tie => tie.From.Region == Regions[region] || tie.To.Region == Regions[region]);

    public TieEnd[] EndsOf(int region) => Array.FindAll(Ends, end => end.Region == Regions[region]);

    /// <summary>The far ends of a region's tie-lines, in the order of <see cref="Ends"/>.</summary>
    public TieEnd[] FarEndsOf(int region) => [.. Ends.Intersect(TiesOf(region).Select(tie => tie.From.Region == Regions[region] ? tie.To : tie.From))];

    public int[] NeighboursOf(int region) => [.. FarEndsOf(region).Select(end => IndexOf(end.Region)).Distinct()];

    /// <summary>Numbers buses by their region and then their own number, as 2000107 for bus 107 of region 2; null if these numbers leave no room for that.</summary>
    public Func<TieEnd, int>? Numbering(IReadOnlyCollection<int> busNumbers)
    {
        long stride = 1_000_000;
        while (stride <= busNumbers.Max())
        {
            stride *= 10;
        }

        return stride * (Regions.Length + 1) <= int.MaxValue && busNumbers.Min() >= 0 ? end => (int)(stride * (IndexOf(end.Region) + 1)) + end.Bus : null;
    }

    /// <summary>The first way in which an agent's list differs from this one, the coordinator's; null if it does not.</summary>
    public string? Difference(TieList agents)
    {
        var (missing, extra) = (Unmatched(Ties, agents.Ties), Unmatched(agents.Ties, Ties));
        foreach (var ours in missing)
        {
            if (extra.Find(theirs => theirs.Name.Equals(ours.Name, StringComparison.OrdinalIgnoreCase)) is { } theirs)
            {
                int k = ours.Values.AsSpan().CommonPrefixLength(theirs.Values);
                return Invariant($"the {ours.Name} has {Quantities[k]} = {theirs.Values[k]} on line {theirs.Line} of its list, and {ours.Values[k]} on line {ours.Line} of the coordinator's");
            }
        }

        return missing is [var lacking, ..] ? Invariant($"its list lacks the {lacking.Name}, which is on line {lacking.Line} of the coordinator's")
            : extra is [var surplus, ..] ? Invariant($"the {surplus.Name}, on line {surplus.Line} of its list, is not in the coordinator's")
            : null;
    }

    /// <summary>Parallel lines may be alike, so each of the others matches once.</summary>
    private static List<Tie> Unmatched(Tie[] ties, Tie[] others)
    {
        var left = others.CountBy(Text).ToDictionary();
        return [.. ties.Where(tie => Text(tie) is var text && (left[text] = left.GetValueOrDefault(text) - 1) < 0)];
    }

    private static string Text(Tie tie) => $"{tie.From}\t{tie.To}\t{string.Join('\t', tie.Values.Select(value => Invariant($"{value + 0.0}")))}".ToUpperInvariant();
}
