using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>
/// Reads the lines of a GeoJSON file (RFC 7946), or of a sequence of features (RFC 8142). The <c>crs</c> of the 2008
/// specification is honoured.
/// </summary>
internal sealed class GeoJsonReader(InputFile file, CancellationToken cancellation)
{
    private const int MaxDepth = 64;

    private static readonly JsonSerializerOptions Geometries = new()
    {
        Converters = { new GeoJsonConverterFactory(new GeometryFactory()) },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly List<LineFeature> features = [];
    private readonly SortedDictionary<string, int> others = new(StringComparer.Ordinal);
    private string? crs;
    private int count;

    public static GraphFile Read(InputFile file, string? weightColumn, CancellationToken cancellation)
    {
        var reader = new GeoJsonReader(file, cancellation);
        reader.ReadAll();
        if (reader.others.Count > 0)
            file.Warn(
                "only lines are roads, so these were left out: "
                + $"{ColumnNames.List(reader.others.Select(kind => Invariant($"{kind.Value} {kind.Key}")))}.");
        var stated = reader.crs is null ? CoordinateSystem.Degrees : CoordinateSystemNames.Parse(reader.crs);
        return new LineNetwork(file, "GeoJSON", stated, $"the unit of its crs {InputFile.Quote(reader.crs)} is not known")
        {
            SystemName = reader.crs,
        }.Build(reader.features, weightColumn, cancellation);
    }

    private static JsonElement Member(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var member) ? member : default;

    private static string? Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!.Trim(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => null,
    };

    private void ReadAll()
    {
        var json = new Utf8JsonReader(JsonText.Load(file), new()
        {
            MaxDepth = MaxDepth,
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        });
        try
        {
            while (json.Read())
            {
                using var document = JsonDocument.ParseValue(ref json);
                Add(document.RootElement);
            }
        }
        catch (JsonException failure)
        {
            throw file.Error(
                (failure.LineNumber ?? 0) + 1,
                failure.Message.Contains("depth of", StringComparison.Ordinal)
                    ? Invariant($"JSON may be nested {MaxDepth} deep, and this is deeper. Export the layer again.")
                    : Invariant($"this is not valid JSON at column {failure.BytePositionInLine + 1}. ")
                        + "Correct it; the file may be cut short.");
        }
        catch (InvalidOperationException)
        {
            throw file.Error(Invariant($"feature {count} has text with a broken \\u escape. Correct it."));
        }
    }

    private void Add(JsonElement value)
    {
        cancellation.ThrowIfCancellationRequested();
        var system = Member(Member(value, "crs"), "properties");
        crs ??= Text(Member(system, "name")) ?? Text(Member(system, "code")) ?? Text(Member(system, "href"));
        if ((value.ValueKind == JsonValueKind.Array ? value : Member(
            value, "features")) is { ValueKind: JsonValueKind.Array } list)
        {
            foreach (var feature in list.EnumerateArray())
                Add(feature);
            return;
        }

        count++;
        var geometry = Member(value, "geometry") is { ValueKind: not JsonValueKind.Undefined } member ? member : value;
        MapPoint[][] parts = [.. Lines(geometry)];
        if (parts.Length > 0 || Text(Member(geometry, "type")) is null or "LineString" or "MultiLineString")
            features.Add(new(parts, Attributes(value)));
    }

    private IEnumerable<MapPoint[]> Lines(JsonElement geometry)
    {
        string? type = Text(Member(geometry, "type"));
        if (Member(geometry, "geometries") is { ValueKind: JsonValueKind.Array } parts)
            return parts.EnumerateArray().SelectMany(Lines);
        if (type is not ("LineString" or "MultiLineString"))
        {
            if (type is not null)
                others[type] = others.GetValueOrDefault(type) + 1;
            return [];
        }

        // The library refuses a line of one point, which clipping leaves behind.
        if (type == "LineString" && Member(geometry, "coordinates") is { ValueKind: JsonValueKind.Array } points
            && points.GetArrayLength() < 2)
            return [];
        try
        {
            return NtsLines.Of(geometry.Deserialize<Geometry>(Geometries));
        }
        catch (Exception failure)
            when (failure is JsonException or ArgumentException or InvalidOperationException or FormatException)
        {
            throw file.Error(
                Invariant($"feature {count} is not a valid {type}: a line is a list of two or more [x, y]. Correct it."));
        }
    }

    private static Dictionary<string, string> Attributes(JsonElement feature)
    {
        Dictionary<string, string> attributes = [];
        if (Member(feature, "properties") is { ValueKind: JsonValueKind.Object } properties)
        {
            foreach (var property in properties.EnumerateObject())
            {
                if (Text(property.Value) is { Length: > 0 } text)
                    attributes[property.Name] = text;
            }
        }

        if (Text(Member(feature, "id")) is { } id)
            attributes.TryAdd(LinkNames.FeatureId, id);
        return attributes;
    }
}
