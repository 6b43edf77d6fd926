using System.Text.Json;
using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Reads the Point features of a GeoJSON FeatureCollection (RFC 7946).</summary>
internal static class GeoJsonPoints
{
    public static bool Recognises(InputFile file) =>
        file.Start.AsSpan().TrimStart() is ['{', .. var rest] && rest.TrimStart() is ['"', ..];

    public static void Read(PointList list, CancellationToken cancellation)
    {
        list.Axes = Axes.Named;
        using var document = Parse(list.File);
        if (Member(document.RootElement, "features") is not { ValueKind: JsonValueKind.Array } features)
            throw list.File.Error($"this is not a GeoJSON FeatureCollection. Give the {list.Noun}s as Point features.");
        foreach (var (i, feature) in features.EnumerateArray().Index())
        {
            cancellation.ThrowIfCancellationRequested();
            GraphFieldsException Error(string cause) => list.File.Error(Invariant($"in feature {i + 1}, {cause}"));
            try
            {
                var point = Point(Member(feature, "geometry"), Error);
                list.Add(Id(feature, list.Noun), point, Error);
            }
            catch (InvalidOperationException)
            {
                throw Error("a text is not valid Unicode. Save the file as UTF-8.");
            }
        }
    }

    private static JsonDocument Parse(InputFile file)
    {
        try
        {
            using var text = file.OpenText();
            return JsonDocument.Parse(text.ReadToEnd(), new() { AllowTrailingCommas = true, MaxDepth = 64 });
        }
        catch (JsonException failure)
        {
            throw file.Error((failure.LineNumber ?? 0) + 1, "the JSON is broken, or nested more than 64 deep. Export it again.");
        }
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    private static MapPoint? Point(JsonElement geometry, Func<string, GraphFieldsException> error)
    {
        if (geometry.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined)
            return null;
        static JsonElement[] Items(JsonElement array) =>
            array.ValueKind == JsonValueKind.Array ? [.. array.EnumerateArray()] : [];

        // A MultiPoint of one point is how some tools write every point.
        var items = Items(Member(geometry, "coordinates"));
        return (items is [var only] ? Items(only) : items)
            is [{ ValueKind: JsonValueKind.Number } x, { ValueKind: JsonValueKind.Number } y, ..]
            ? new(x.GetDouble(), y.GetDouble())
            : throw error("the geometry is not one point. Give Point features.");
    }

    // The feature's own id is often only its row number, so a property that is named as an id comes first.
    private static string Id(JsonElement feature, string noun)
    {
        var properties = Member(feature, "properties");
        var named = properties.ValueKind != JsonValueKind.Object ? [] : properties.EnumerateObject()
            .Select(property => (Rank: (double)PointColumns.IdRank(property.Name, noun), property.Value));
        return named.Append((Rank: 2.5, Value: Member(feature, "id")))
            .Where(candidate => candidate is { Rank: > 0, Value.ValueKind: JsonValueKind.String or JsonValueKind.Number })
            .OrderByDescending(candidate => candidate.Rank).Select(candidate => candidate.Value.ToString().Trim())
            .FirstOrDefault("");
    }
}
