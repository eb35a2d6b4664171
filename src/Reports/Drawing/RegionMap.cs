using System.Numerics;
using System.Text;

namespace TwoLevelAdmm.Reports;

/// <summary>The map: every bus of a small network, or one disc for each region of a large one.</summary>
internal sealed class RegionMap
{
    private const int Width = 1040;
    private const int Height = 560;
    private const int Margin = 34;

    // Beyond this, buses are too close together to tell apart.
    private const int MostMarkedBuses = 600;

    // An undivided network has only its lines to show. This many keep the map under 1 MB.
    private const int MostDrawnLines = 50_000;

    private const float LargestRadius = 30;
    private const float SmallestLabelledRadius = 8;
    private const float ShareUnderDiscs = 0.12f;
    private const string TieColor = "#1d2733";

    private static readonly string[] Palette = ["#6ea8dc", "#f2a254", "#74c08a", "#e58585", "#ab94d6", "#d9c44f", "#62c4c4", "#e39ccb", "#b59677", "#9aa7b4"];

    private readonly SolvedNetwork _solved;
    private readonly SortedList<int, RegionFigures> _regions;
    private readonly Dictionary<RegionFigures, string> _colors = [];
    private readonly StringBuilder _svg = new();
    private readonly bool _showsBuses;

    public RegionMap(SolvedNetwork solved)
    {
        _solved = solved;
        _regions = RegionFigures.Of(solved);
        _showsBuses = solved.Buses.Count <= MostMarkedBuses || (_regions.Count == 1 && solved.State.Branches.Count <= MostDrawnLines);

        // Every colour takes its turn, but one that a neighbour has is passed over.
        foreach (var region in Regions)
        {
            var inTurn = Enumerable.Range(_colors.Count, Palette.Length).Select(k => Palette[k % Palette.Length]);
            _colors[region] = inTurn.MinBy(color => region.Neighbours.Keys.Count(neighbour => _colors.GetValueOrDefault(neighbour) == color))!;
        }
    }

    public IList<RegionFigures> Regions => _regions.Values;

    public string Legend =>
        _regions.Count == 1 ? "The network was solved as a whole."
        : _showsBuses ? "Each dot is a bus, in its region's colour, and the dark lines are tie-lines. Point at a bus for its figures."
        : "Each disc is a region, sized by its buses. A line joins neighbours, and is thicker for more tie-lines. Point at a region for its figures.";

    public Svg Draw()
    {
        _svg.Clear();
        Add($"<svg class=\"map\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"Map of regions and tie-lines\">");
        if (_showsBuses)
        {
            DrawBuses();
        }
        else
        {
            DrawRegions();
        }

        Add("</svg>");
        return new(_svg.ToString());
    }

    private void DrawBuses()
    {
        (int From, int To)[] links = [.. _solved.Links.Distinct()];
        var places = Arrange(_solved.Buses.Count, links);
        bool marksBuses = places.Length <= MostMarkedBuses;
        RegionFigures RegionOf(int place) => _regions[_solved.Buses[place].Solved.Region];
        foreach (var group in links.GroupBy(link => RegionOf(link.From) == RegionOf(link.To) ? _colors[RegionOf(link.From)] : TieColor))
        {
            DrawLines(group, places, group.Key, marksBuses ? 1.5 : 0.6, opacity: 1);
        }

        if (marksBuses)
        {
            float radius = Math.Clamp(70 / MathF.Sqrt(places.Length), 3, 11);
            foreach (var (place, (bus, state)) in _solved.Buses.Index())
            {
                DrawDisc(places[place], radius, _colors[RegionOf(place)], bus.Id, $"Bus {_solved.Labels.Bus(bus.Id)}, region {state.Region}: {state.VoltagePu:F3} pu");
            }
        }

        if (marksBuses && _regions.Count is > 1 and <= 10)
        {
            DrawKey();
        }
    }

    private void DrawKey()
    {
        const int Spacing = 84;
        foreach (var (index, region) in Regions.Index())
        {
            Add($"<rect x=\"{12 + (index * Spacing)}\" y=\"{Height - 20}\" width=\"11\" height=\"11\" fill=\"{_colors[region]}\"/>");
            Add($"<text x=\"{52 + (index * Spacing)}\" y=\"{Height - 14}\">Region {region.Number}</text>");
        }
    }

    private void DrawRegions()
    {
        var borders = Regions.Index()
            .SelectMany(near => near.Item.Neighbours.Select(far => (From: near.Index, To: _regions.IndexOfKey(far.Key.Number), TieLines: far.Value)))
            .Where(border => border.From < border.To)
            .ToList();
        float areaPerBus = ShareUnderDiscs * Width * Height / _solved.Buses.Count;
        float scale = Math.Min(MathF.Sqrt(areaPerBus / MathF.PI), LargestRadius / MathF.Sqrt(Regions.Max(region => region.Buses)));
        float[] radii = [.. Regions.Select(region => Math.Max(1.5f, scale * MathF.Sqrt(region.Buses)))];
        var places = Arrange(_regions.Count, borders.Select(border => (border.From, border.To)));
        Discs.Separate(places, radii, new(Width, Height));

        foreach (var group in borders.GroupBy(border => Math.Min(6, Math.Round(Math.Sqrt(border.TieLines)))))
        {
            DrawLines(group.Select(border => (border.From, border.To)), places, TieColor, group.Key * Math.Clamp(radii.Average() / 10, 0.5, 1), opacity: 0.45);
        }

        foreach (var (index, region) in Regions.Index())
        {
            string tip = $"Region {region.Number}: {Figures.Count(region.Buses, "bus", "buses")}, {Figures.Count(region.TieLines, "tie-line")}";
            DrawDisc(places[index], radii[index], _colors[region], region.Number, tip);
        }
    }

    private static Vector2[] Arrange(int nodes, IEnumerable<(int From, int To)> links) =>
        GraphLayout.Arrange(nodes, links, new(Margin), new(Width - (2 * Margin), Height - (2 * Margin)));

    private void DrawLines(IEnumerable<(int From, int To)> links, Vector2[] places, string color, double width, double opacity)
    {
        string path = string.Concat(links.Select(link => $"M{places[link.From].X:F0} {places[link.From].Y:F0} {places[link.To].X:F0} {places[link.To].Y:F0}"));
        Add($"<path stroke=\"{color}\" stroke-width=\"{width:0.##}\" stroke-opacity=\"{opacity}\" d=\"{path}\"/>");
    }

    private void DrawDisc(Vector2 centre, float radius, string color, int number, string tip)
    {
        Add($"<circle cx=\"{centre.X:F0}\" cy=\"{centre.Y:F0}\" r=\"{radius:0.#}\" fill=\"{color}\"><title>{HtmlWriter.Escape(tip)}</title></circle>");
        if (radius >= SmallestLabelledRadius)
        {
            Add($"<text x=\"{centre.X:F0}\" y=\"{centre.Y:F0}\">{number}</text>");
        }
    }

    private void Add(string element) => _svg.Append(element).Append('\n');
}
