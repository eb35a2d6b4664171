using System.Text;

namespace TwoLevelAdmm.Reports;

/// <summary>A bar for each of a few named things.</summary>
internal static class Bars
{
    private const int Width = 520;
    private const int RowHeight = 24;
    private const int NameWidth = 170;
    private const int FigureWidth = 100;
    private const int LongestName = 24;

    public static Svg Draw(string title, string unit, bool isFault, IReadOnlyList<(string Name, double Value)> bars)
    {
        double greatest = bars.Select(bar => bar.Value).Where(PlotFrame.CanShow).Append(double.Epsilon).Max();
        var svg = new StringBuilder();
        Add($"<svg class=\"bars{(isFault ? " fault" : "")}\" viewBox=\"0 0 {Width} {(bars.Count * RowHeight) + 8}\" role=\"img\" aria-label=\"Plot: {HtmlWriter.Escape(title)}\">");
        foreach (var (index, (name, value)) in bars.Index())
        {
            int middle = (index * RowHeight) + (RowHeight / 2) + 4;
            double length = value > 0 && value <= greatest ? value / greatest * (Width - NameWidth - FigureWidth) : 0;
            Add($"<text class=\"name\" x=\"{NameWidth - 8}\" y=\"{middle}\">{HtmlWriter.Escape(Figures.Name(name, LongestName))}</text>");
            Add($"<rect x=\"{NameWidth}\" y=\"{middle - 8}\" width=\"{Math.Max(1, length):F1}\" height=\"16\"><title>{HtmlWriter.Escape(Figures.Name(name))}</title></rect>");
            Add($"<text x=\"{NameWidth + length + 6:F1}\" y=\"{middle}\">{Figures.Amount(value)} {HtmlWriter.Escape(unit)}</text>");
        }

        return new(svg.Append("</svg>").ToString());

        void Add(string element) => svg.Append(element).Append('\n');
    }
}
