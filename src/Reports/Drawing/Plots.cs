using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Reports;

/// <summary>The report's line plots. They hold no text from a user's file.</summary>
internal static class Plots
{
    private const int Width = 520;
    private const int Height = 290;

    // About two for each pixel of width: more would add bytes and show nothing.
    private const int MostPoints = 1000;
    private const int MostMarkedPoints = 60;
    private const int MostDecadeLabels = 7;

    // A diverged iterate may hold anything, and an axis cannot span it.
    private const double LargestShown = 1e30;

    // Residuals below this are rounding, and zero has no logarithm.
    private const double SmallestResidual = 1e-14;

    private static readonly OxyColor Blue = OxyColor.Parse("#1f62b0");
    private static readonly OxyColor Orange = OxyColor.Parse("#d9730d");
    private static readonly OxyColor Red = OxyColor.Parse("#b3261e");
    private static readonly OxyColor Grey = OxyColor.Parse("#566270");
    private static readonly OxyColor Grid = OxyColor.Parse("#e3e8ed");
    private static readonly OxyColor Shade = OxyColor.Parse("#181f62b0");

    public static bool CanShow(double value) => Math.Abs(value) <= LargestShown;

    public static Svg Residuals(IReadOnlyList<OpfIteration> history)
    {
        static double Exponent(double residual) => Math.Log10(Math.Max(residual, SmallestResidual));
        double[] mismatch = [.. history.Select(step => Exponent(step.MismatchMw))];
        double[] norm = [.. history.Select(step => Exponent(step.ResidualNorm))];
        double[] shown = [.. mismatch.Concat(norm).Where(CanShow).DefaultIfEmpty(0)];
        double decadesPerLabel = Math.Max(1, Math.Ceiling((shown.Max() - shown.Min()) / MostDecadeLabels));
        var axis = new LinearAxis { MajorStep = decadesPerLabel, MinimumRange = 2, LabelFormatter = exponent => $"1e{(int)exponent}" };
        var plot = Frame("Iteration", history.Count, axis);
        plot.Series.Add(Line(mismatch, Blue, "Mismatch, MW"));
        plot.Series.Add(Line(norm, Orange, "Residual norm"));
        ShadeNewtonSteps(plot, history);
        return Export(plot, "residuals");
    }

    public static Svg Objective(OpfResult result)
    {
        double[] values = [.. result.History.Select(step => step.Objective)];
        var plot = Frame("Iteration", values.Length, ValueAxis(Figures.ObjectiveUnit(result.Minimized), values));
        plot.Series.Add(Line(values, Blue, Figures.ObjectiveName(result.Minimized)));
        if (result.LowerBound is { } bound)
        {
            plot.Series.Add(Level(bound, values.Length, "Lower bound"));
        }

        ShadeNewtonSteps(plot, result.History);
        return Export(plot, "objective");
    }

    /// <summary>Every bus's value in rising order, which reads the same at any size of network.</summary>
    public static Svg Profile(string name, string unit, double[] rising, double[] limits)
    {
        var plot = Frame("Rank of the bus, lowest first", rising.Length, ValueAxis(unit, rising));
        foreach (double limit in limits.Where(CanShow))
        {
            plot.Series.Add(Level(limit, rising.Length));
        }

        plot.Series.Add(Line(rising, Blue));
        return Export(plot, name.Replace(' ', '-').ToLowerInvariant() + "-profile");
    }

    // The least range keeps rounding from being drawn as a trend.
    private static LinearAxis ValueAxis(string unit, double[] values) => new()
    {
        Title = unit,
        MinimumRange = Math.Max(1e-6, 1e-3 * values.Where(CanShow).Select(Math.Abs).DefaultIfEmpty(0).Max()),
        LabelFormatter = value => Math.Abs(value) < 1e12 ? $"{value:0.########}" : $"{value:g5}",
    };

    private static PlotModel Frame(string across, int count, LinearAxis up)
    {
        var plot = new PlotModel { DefaultFont = "Arial", TextColor = Grey, PlotAreaBorderColor = Grid, Padding = new(6, 8, 16, 6) };
        double margin = Math.Max(0.5, 0.015 * count);
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = across,
            Minimum = 1 - margin,
            Maximum = Math.Max(1, count) + margin,
            MinimumMajorStep = 1,
            MinorTickSize = 0,
            TicklineColor = Grey,
            AxisTitleDistance = 8,
        });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.TopRight, LegendOrientation = LegendOrientation.Horizontal, LegendPlacement = LegendPlacement.Outside, LegendMargin = 0 });
        (up.Position, up.MajorGridlineStyle, up.MajorGridlineColor, up.TickStyle) = (AxisPosition.Left, LineStyle.Solid, Grid, TickStyle.None);
        (up.MinimumPadding, up.MaximumPadding, up.IntervalLength, up.AxisTitleDistance) = (0.05, 0.05, 32, 10);
        plot.Axes.Add(up);
        return plot;
    }

    private static LineSeries Line(double[] values, OxyColor color, string? title = null)
    {
        var points = values.Select((value, index) => new DataPoint(index + 1, value)).Where(point => CanShow(point.Y)).ToList();
        var line = new LineSeries
        {
            Title = title,
            Color = color,
            StrokeThickness = 1.8,
            MarkerType = points.Count <= MostMarkedPoints ? MarkerType.Circle : MarkerType.None,
            MarkerFill = color,
            MarkerSize = 2.2,
        };

        // Each run of points keeps its lowest and its highest, so that no spike is lost.
        line.Points.AddRange(points.Count <= MostPoints
            ? points
            : points.Chunk(1 + (2 * points.Count / MostPoints)).SelectMany(run => new[] { run.MinBy(point => point.Y), run.MaxBy(point => point.Y) }.OrderBy(point => point.X)));
        return line;
    }

    private static LineSeries Level(double value, int count, string? title = null) =>
        new() { Title = title, Color = Red, StrokeThickness = 1, LineStyle = LineStyle.Dash, Points = { new(0.5, value), new(count + 0.5, value) } };

    private static void ShadeNewtonSteps(PlotModel plot, IReadOnlyList<OpfIteration> history)
    {
        if (history.All(step => step.Finish > 0))
        {
            return;
        }

        RectangleAnnotation? band = null;
        for (int index = 0; index < history.Count; index++)
        {
            if (history[index].Finish == 0)
            {
                band = null;
                continue;
            }

            if (band is null)
            {
                band = new() { MinimumX = index + 0.5, Fill = Shade, Layer = AnnotationLayer.BelowAxes };
                plot.Annotations.Add(band);
            }

            band.MaximumX = index + 1.5;
        }
    }

    private static Svg Export(PlotModel plot, string id)
    {
        string svg = SvgExporter.ExportToString(plot, Width, Height, isDocument: false, new BrowserTextMeasurer());

        // A view box lets the plot scale, and ids must differ between the plots of one page.
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("id=\"clipPath", $"id=\"{id}", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{id}", StringComparison.Ordinal);
        return new($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"Plot: {id.Replace('-', ' ')}\">{body}");
    }

    /// <summary>OxyPlot's own measure of text falls short of a browser's, which clips legends and crowds the axis titles.</summary>
    private sealed class BrowserTextMeasurer() : PdfRenderContext(Plots.Width, Plots.Height, OxyColors.White)
    {
        private const double Allowance = 1.25;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, fontFamily, Allowance * fontSize, fontWeight);
    }
}
