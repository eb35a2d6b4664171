using System.Diagnostics;

namespace TwoLevelAdmm.Bench;

/// <summary>Wall-clock measurement, and the means that tables use.</summary>
internal static class Timing
{
    /// <summary>Long enough for tiered compilation to finish with the code that a short run uses.</summary>
    private const double WarmUpSeconds = 1.5;

    public static (T Result, double Seconds) Once<T>(Func<T> work)
    {
        GC.Collect();
        long started = Stopwatch.GetTimestamp();
        var result = work();
        return (result, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    /// <summary>The median run, after untimed ones.</summary>
    public static (T Result, double Seconds) Warm<T>(int repeats, Func<T> work) => Alternate(repeats, work)[0];

    /// <summary>The median run of each piece of work. They take turns, so that a change in the machine's speed falls on all alike.</summary>
    public static (T Result, double Seconds)[] Alternate<T>(int repeats, params Func<T>[] works)
    {
        Array.ForEach(works, WarmUp);
        var turns = Enumerable.Range(0, repeats).Select(_ => Array.ConvertAll(works, Once)).ToList();
        return [.. works.Select((_, index) => Median(turns.Select(turn => turn[index]), run => run.Seconds))];
    }

    public static void WarmUp<T>(Func<T> work)
    {
        for (double spent = 0; spent < WarmUpSeconds;)
        {
            spent += Once(work).Seconds;
        }
    }

    /// <summary>The middle item; of an even number, the upper of the two.</summary>
    public static T Median<T>(IEnumerable<T> items, Func<T, double> key)
    {
        T[] sorted = [.. items.OrderBy(key)];
        return sorted[sorted.Length / 2];
    }

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Select(value => Math.Log(value)).DefaultIfEmpty(double.NaN).Average());
}
