using System.Buffers;
using System.Text;
using System.Text.Json;

namespace GraphFields.IO;

/// <summary>Writes a GeoJSON feature collection, a feature to a line. Call <see cref="End"/> after the last.</summary>
internal sealed class FeatureWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly TextWriter output;
    private readonly Utf8JsonWriter json;
    private readonly bool inDegrees;
    private bool isFirst = true;

    /// <param name="output">Where to write.</param>
    /// <param name="inDegrees">Whether points are longitudes and latitudes.</param>
    /// <param name="projection">The name of their system if they are not, and it is known.</param>
    public FeatureWriter(TextWriter output, bool inDegrees, string? projection)
    {
        (this.output, this.inDegrees, json) = (output, inDegrees, new(buffer));
        output.Write("""{"type":"FeatureCollection",""");
        if (projection is not null)
        {
            var name = JsonEncodedText.Encode(projection.All(char.IsAsciiDigit) ? "EPSG:" + projection : projection);
            output.Write($$$"""
                "crs":{"type":"name","properties":{"name":"{{{name}}}"}},
                """);
        }

        output.Write("\"features\":[");
    }

    /// <param name="points">A line's course, a single point, or none if the place is unknown.</param>
    /// <param name="texts">Properties, which are left out where they are null.</param>
    /// <param name="numbers">Properties, which are null where they are NaN.</param>
    public void Write(
        IReadOnlyList<MapPoint> points, ReadOnlySpan<(string Name, string? Value)> texts,
        ReadOnlySpan<(string Name, double Value)> numbers)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        foreach (var (name, value) in texts)
        {
            if (value is not null)
                json.WriteString(name, value);
        }

        foreach (var (name, value) in numbers)
        {
            if (double.IsFinite(value))
                json.WriteNumber(name, value);
            else
                json.WriteNull(name);
        }

        json.WriteEndObject();
        if (points.Count == 0)
            json.WriteNull("geometry");
        else
            WriteGeometry(points);
        json.WriteEndObject();
        json.Flush();

        output.Write(isFirst ? "\n" : ",\n");
        output.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
        isFirst = false;
        buffer.ResetWrittenCount();
        json.Reset();
    }

    public void End() => output.Write("\n]}\n");

    public void Dispose() => json.Dispose();

    /// <summary>The parts of a course on either side of the antimeridian, which no line may cross.</summary>
    private static List<List<MapPoint>> Cut(IReadOnlyList<MapPoint> points)
    {
        List<List<MapPoint>> parts = [[points[0]]];
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            if (Math.Abs(to.X - from.X) > 180)
            {
                double edge = Math.CopySign(180, from.X), span = to.X + (2 * edge) - from.X;
                double latitude = span == 0 ? from.Y : double.Lerp(from.Y, to.Y, (edge - from.X) / span);
                parts[^1].Add(new(edge, latitude));
                parts.Add([new(-edge, latitude)]);
            }

            parts[^1].Add(to);
        }

        return parts;
    }

    private void WriteGeometry(IReadOnlyList<MapPoint> points)
    {
        // Some maps count longitudes from 0 to 360.
        var parts = inDegrees
            ? Cut([.. points.Select(point => point with { X = Math.IEEERemainder(point.X, 360) })])
            : [[.. points]];
        json.WriteStartObject("geometry");
        json.WriteString("type", points.Count == 1 ? "Point" : parts.Count == 1 ? "LineString" : "MultiLineString");
        json.WritePropertyName("coordinates");
        if (points.Count == 1)
            WritePosition(parts[0][0]);
        else if (parts.Count == 1)
            WriteList(parts[0], WritePosition);
        else
            WriteList(parts, part => WriteList(part, WritePosition));
        json.WriteEndObject();
    }

    private void WritePosition(MapPoint point)
    {
        json.WriteStartArray();
        json.WriteNumberValue(point.X);
        json.WriteNumberValue(point.Y);
        json.WriteEndArray();
    }

    private void WriteList<T>(List<T> items, Action<T> write)
    {
        json.WriteStartArray();
        items.ForEach(write);
        json.WriteEndArray();
    }
}
