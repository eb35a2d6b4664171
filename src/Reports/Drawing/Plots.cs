using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using TwoLevelAdmm.Opf;
using static TwoLevelAdmm.Reports.PlotFrame;

namespace TwoLevelAdmm.Reports;

/// <summary>The plots of a run and of one state. They hold no text from a user's file.</summary>
internal static class Plots
{
    private const int MostDecadeLabels = 7;

    // Residuals below this are rounding, and zero has no logarithm.
    private const double SmallestResidual = 1e-14;

    private static readonly OxyColor Shade = OxyColor.Parse("#181f62b0");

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
        var plot = Frame("Iteration", values.Length, ValueAxis(Figures.TotalUnit(result), values));
        plot.Series.Add(Line(values, Blue, Figures.TotalName(result)));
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

    /// <summary>A value for each of many contingencies, in falling order.</summary>
    public static Svg Ranking(string id, string unit, double[] falling)
    {
        var axis = ValueAxis(unit, falling);
        axis.Minimum = 0;
        var plot = Frame("Rank of the contingency, worst first", falling.Length, axis);
        plot.Series.Add(Line(falling, Red));
        return Export(plot, id);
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
}
