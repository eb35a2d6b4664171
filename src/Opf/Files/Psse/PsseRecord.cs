using System.Globalization;

namespace TwoLevelAdmm.Opf;

/// <summary>A section of a PSS/E case: what messages call it, and where each of its fields stands in a record. Fields have the names of RAWX.</summary>
internal sealed record PsseLayout(string Title, Dictionary<string, (int Line, int Field)> Places)
{
    /// <param name="title">What messages call the section.</param>
    /// <param name="lines">Each line's field names, between blanks. A dash is a field that is not used.</param>
    public static PsseLayout Of(string title, params string[] lines) => new(title, lines
        .SelectMany((names, line) => names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select((name, field) => (Name: name, Place: (line, field))))
        .Where(entry => entry.Name != "-")
        .ToDictionary());
}

/// <summary>A line's number, and its fields. One that is empty or omitted takes its default.</summary>
internal readonly record struct PsseLine(int Number, string[] Fields);

/// <summary>One record of a PSS/E file, whose fields are read by name.</summary>
internal sealed class PsseRecord(PsseLayout layout, params PsseLine[] lines)
{
    /// <summary>Leaves room above for star points.</summary>
    private const int GreatestBus = 999_999_999;

    public int Line => lines[0].Number;

    public string Section => layout.Title;

    /// <summary>The unit's, load's or circuit's identifier in a field.</summary>
    public string Id(string field) => Text(field) is { Length: > 0 } id ? id : "1";

    public string Text(string field) =>
        layout.Places.TryGetValue(field, out var place) && place.Line < lines.Length && place.Field < lines[place.Line].Fields.Length ? lines[place.Line].Fields[place.Field] : "";

    /// <summary>A finite number. Without a default, the field is required.</summary>
    public double Number(string field, double? byDefault = 0) => Text(field) switch
    {
        "" => byDefault ?? throw Fault($"{field.ToUpperInvariant()} is missing.", field),
        var text => Parse(text) ?? throw Fault($"{field.ToUpperInvariant()} is \"{ContentException.Excerpt(text)}\", but must be a number.", field),
    };

    /// <summary>A whole number within a range.</summary>
    public int Code(string field, int? byDefault, int least = int.MinValue + 1, int greatest = int.MaxValue)
    {
        double value = Number(field, byDefault);
        return double.IsInteger(value) && value >= least && value <= greatest ? (int)value
            : throw Fault($"{field.ToUpperInvariant()} is {value}, but must be a whole number{(greatest == int.MaxValue ? "" : FormattableString.Invariant($" from {least} to {greatest}"))}.", field);
    }

    /// <summary>A bus number, without the sign that marks a metered end.</summary>
    public int Bus(string field, int? byDefault = null) => Math.Abs(Code(field, byDefault, -GreatestBus, GreatestBus));

    /// <summary>Reactive over active power at the power factor in a field, with its sign.</summary>
    public double ReactiveShare(string field) => Number(field, 1) is not 0 and >= -1 and <= 1 and double factor
        ? Math.Sqrt(1 - (factor * factor)) / factor
        : throw Fault($"{field.ToUpperInvariant()} is {Number(field)}, which is not a power factor.", field);

    public bool IsOn(string field = "stat") => Code(field, 1) > 0;

    public ContentException Fault(FormattableString cause, string field = "") =>
        new($"{layout.Title} data: {cause}", lines[layout.Places.TryGetValue(field, out var place) && place.Line < lines.Length ? place.Line : 0].Number);

    /// <summary>Also reads Fortran's 1.5D-3.</summary>
    public static double? Parse(string text) =>
        double.TryParse(text.Replace('D', 'E').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}
