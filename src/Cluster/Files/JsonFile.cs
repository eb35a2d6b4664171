using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using TwoLevelAdmm.Opf;

namespace TwoLevelAdmm.Cluster;

/// <summary>What region files and layout files share: JSON with a kind and a format number, read strictly.</summary>
internal static class JsonFile
{
    private static readonly JsonSerializerOptions Lenient = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    /// <summary>A misspelt or repeated member would otherwise change the network in silence.</summary>
    private static readonly JsonSerializerOptions Strict = new(Lenient)
    {
        WriteIndented = true,
        NewLine = "\n",
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new CostCurveConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OmitUnusedAdditions } },
    };

    private static readonly JsonSerializerOptions Compact = new(Strict) { WriteIndented = false };

    /// <summary>For what passes between processes of one version, and is no file.</summary>
    public static byte[] ToBytes<T>(T content) => JsonSerializer.SerializeToUtf8Bytes(content, Compact);

    public static T FromBytes<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, Compact)!;

    public static void Write<T>(Stream stream, T content)
    {
        JsonSerializer.Serialize(stream, content, Strict);
        stream.WriteByte((byte)'\n');
    }

    /// <exception cref="InputException">The text is not of this kind and format.</exception>
    public static T Read<T>(ReadOnlySpan<byte> text, string name, string kind, int format)
    {
        text = text.StartsWith("\uFEFF"u8) ? text[3..] : text;
        try
        {
            var header = JsonSerializer.Deserialize<Header>(text, Lenient);
            if (header?.Kind != kind)
            {
                throw new InputException($"{name}: this is no {kind} file. 'tladmm split' writes those.");
            }

            return header.Format == format
                ? JsonSerializer.Deserialize<T>(text, Strict)!
                : throw new InputException(FormattableString.Invariant($"{name}: the file has format {header.Format}, and this version reads format {format}."));
        }
        catch (JsonException error)
        {
            string cause = error.Message.Split([" Path: ", " LineNumber: "], StringSplitOptions.None)[0];
            throw new InputException(FormattableString.Invariant($"{name}, line {error.LineNumber + 1}: this is no valid {kind} file. {cause}"), error);
        }
    }

    /// <summary>The first readers of format 1 refuse members that they do not know, so these are written only where they matter.</summary>
    private static void OmitUnusedAdditions(JsonTypeInfo type)
    {
        foreach (var member in type.Properties.Where(member => member.Name is "isStarPoint" or "conductancePu"))
        {
            member.ShouldSerialize = (_, value) => value is not (false or 0.0);
        }
    }

    private sealed record Header(string? Kind, int Format);

    private sealed record StoredCurve(double[]? Coefficients = null, double[][]? Points = null);

    private sealed class CostCurveConverter : JsonConverter<CostCurve>
    {
        public override CostCurve Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<StoredCurve>(ref reader, options) switch
            {
                { Coefficients: { } coefficients, Points: null } => CostCurve.Polynomial(coefficients),
                { Coefficients: null, Points: { } points } when Array.TrueForAll(points, point => point is [_, _]) =>
                    CostCurve.PiecewiseLinear(Array.ConvertAll(points, point => (point[0], point[1]))),
                _ => throw new JsonException("A cost has either coefficients, or points that are pairs of an output and a cost."),
            };

        public override void Write(Utf8JsonWriter writer, CostCurve value, JsonSerializerOptions options) => JsonSerializer.Serialize<StoredCurve>(
            writer,
            value.Points.Count > 0 ? new(Points: [.. value.Points.Select(point => new[] { point.Output, point.Cost })]) : new(Coefficients: [.. value.Coefficients]),
            options);
    }
}
