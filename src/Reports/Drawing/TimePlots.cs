using OxyPlot;
using OxyPlot.Series;
using static TwoLevelAdmm.Reports.PlotFrame;

namespace TwoLevelAdmm.Reports;

/// <summary>Plots over the periods of a schedule. In a long one, each point stands for a run of periods.</summary>
/// <param name="labels">The periods' labels.</param>
internal sealed class TimePlots(IReadOnlyList<string> labels)
{
    private const int MostPoints = 400;
    private const int LongestTick = 16;

    // The letters of tick labels that fit across a plot, with their gaps.
    private const int LettersAcross = 60;

    private static readonly OxyColor[] Colors = [Blue, Orange, OxyColor.Parse("#1b7f46"), OxyColor.Parse("#8250b8"), Red];

    /// <summary>The most lines in one plot.</summary>
    public static int MostLines => Colors.Length;

    /// <summary>The periods to a point.</summary>
    public int Run { get; } = RoundStep((double)labels.Count / MostPoints);

    /// <summary>One line, in a band from the least to the greatest value behind each point.</summary>
    public Svg Band(string id, string unit, double[] values, double[]? least = null, double[]? greatest = null)
    {
        var plot = Begin(unit, greatest ?? values);
        if (least is not null || Run > 1)
        {
            var band = new AreaSeries { Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, Fill = OxyColor.FromAColor(56, Blue) };
            band.Points.AddRange(Points(least ?? values, Enumerable.Min));
            band.Points2.AddRange(Points(greatest ?? values, Enumerable.Max));
            plot.Series.Add(band);
        }

        plot.Series.Add(MeanLine(values, Blue, title: null));
        return Export(plot, id);
    }

    /// <summary>Up to <see cref="MostLines"/> lines. Their titles may hold no text from a user's file.</summary>
    public Svg Lines(string id, string unit, IReadOnlyList<(string Title, double[] Values)> lines)
    {
        var plot = Begin(unit, [.. lines.SelectMany(line => line.Values)]);
        foreach (var (index, (title, values)) in lines.Index())
        {
            plot.Series.Add(MeanLine(values, Colors[index], title));
        }

        return Export(plot, id);
    }

    // Steps that divide a day of hours, or are whole days, keep a daily cycle from showing as a slow wave.
    private static int RoundStep(double least) => least > 12 ? 24 * (int)Math.Ceiling(least / 24) : Array.Find([1, 2, 3, 4, 6, 12], step => step >= least);

    // The plotting library reads some signs as markup, and refuses control characters.
    private static string Tick(string label) => string.Concat(label.Trim().Take(LongestTick).Select(letter => char.IsLetterOrDigit(letter) || ":-./+".Contains(letter) ? letter : ' '));

    private PlotModel Begin(string unit, double[] values)
    {
        var plot = Frame("Period", labels.Count, ValueAxis(unit, values));
        int step = RoundStep(labels.Count * (labels.Max(label => Math.Min(label.Length, LongestTick)) + 3.0) / LettersAcross);

        // Places count from 0 here, so that the first period has a tick.
        var across = plot.Axes[0];
        (across.Minimum, across.Maximum, across.MajorStep, across.MinorStep) = (across.Minimum - 1, across.Maximum - 1, step, step);
        across.LabelFormatter = place => place >= 0 && place < labels.Count ? Tick(labels[(int)Math.Round(place)]) : "";
        return plot;
    }

    private LineSeries MeanLine(double[] values, OxyColor color, string? title) => Line([.. Points(values, Enumerable.Average)], color, title);

    private IEnumerable<DataPoint> Points(double[] values, Func<IEnumerable<double>, double> summarize) =>
        values.Chunk(Run).Select((run, index) => new DataPoint((index * Run) + ((run.Length - 1) / 2.0), summarize(run))).Where(point => CanShow(point.Y));
}
