using System.Globalization;

namespace GraphFields.IO;

/// <summary>Joins lines where they share a point, and numbers the junctions from 0 as they first appear.</summary>
internal static class SharedPoints
{
    /// <summary>The roads, each with the feature that it is a part of.</summary>
    public static List<(int Feature, Road Road)> Join(
        IReadOnlyList<LineFeature> features, CoordinateSystem system, CancellationToken cancellation)
    {
        Dictionary<(long, long), long> numbers = [];
        List<(int Feature, MapPoint[] Points)> parts = [];
        List<long[]> lines = [];
        double cell = system.InDegrees ? 1e-8 : 1e-3 / system.MetresPerUnit;
        foreach (var (index, feature) in features.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var part in feature.Parts)
            {
                long[] line = Array.ConvertAll(part, Number);
                int[] kept = [.. Enumerable.Range(0, line.Length).Where(i => i == 0 || line[i] != line[i - 1])];
                parts.Add((index, Array.ConvertAll(kept, i => part[i])));
                lines.Add(Array.ConvertAll(kept, i => line[i]));
            }
        }

        Dictionary<long, string> names = [];
        return [.. Junctions.Split(lines, cancellation).Select(stretch =>
        {
            long[] line = lines[stretch.Line][stretch.Points];
            var shape = parts[stretch.Line].Points[stretch.Points];
            return (parts[stretch.Line].Feature,
                new Road(Name(line[0]), Name(line[^1])) { Shape = [.. shape], Length = system.Length(shape) });
        })];

        // Points in one cell of a millimetre are one point. The cells' borders avoid round numbers, which rounding would part.
        long Number(MapPoint point)
        {
            const double Offset = 0.618034;
            var key = ((long)Math.Floor((point.X / cell) + Offset), (long)Math.Floor((point.Y / cell) + Offset));
            return numbers.TryGetValue(key, out long number) ? number : numbers[key] = numbers.Count;
        }

        string Name(long point) =>
            names.TryGetValue(point, out string? name) ? name : names[point] = names.Count.ToString(CultureInfo.InvariantCulture);
    }
}
