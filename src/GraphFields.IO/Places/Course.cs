namespace GraphFields.IO;

/// <summary>A line on a map, along which a place is a share of the whole length, from 0 to 1.</summary>
internal sealed class Course
{
    private readonly IReadOnlyList<MapPoint> points;
    private readonly double[] reached;
    private readonly bool inDegrees;

    public Course(IReadOnlyList<MapPoint> points, bool inDegrees)
    {
        (this.points, this.inDegrees, reached) = (points, inDegrees, new double[points.Count]);
        for (int i = 1; i < reached.Length; i++)
            reached[i] = reached[i - 1] + MapDistance.Between(points[i - 1], points[i], inDegrees);
    }

    /// <summary>In the units of <see cref="MapDistance"/>.</summary>
    public double Length => reached[^1];

    /// <summary>The place nearest to a point, measured in the plane that touches the earth at that point.</summary>
    public double Nearest(MapPoint point)
    {
        var (east, north) = inDegrees ? MapDistance.MetresPerDegree(point.Y) : (1, 1);
        double least = double.PositiveInfinity, along = 0;
        for (int i = 1; i < points.Count; i++)
        {
            double x = (points[i - 1].X - point.X) * east, y = (points[i - 1].Y - point.Y) * north;
            double dx = (points[i].X - points[i - 1].X) * east, dy = (points[i].Y - points[i - 1].Y) * north;
            double square = (dx * dx) + (dy * dy);
            double part = square > 0 ? Math.Clamp(-((x * dx) + (y * dy)) / square, 0, 1) : 0;
            if (double.Hypot(x + (part * dx), y + (part * dy)) is double distance && distance < least)
                (least, along) = (distance, double.Lerp(reached[i - 1], reached[i], part));
        }

        return Length > 0 ? Math.Min(along / Length, 1) : 0;
    }

    public MapPoint At(double share)
    {
        int end = Array.BinarySearch(reached, Math.Clamp(share, 0, 1) * Length);
        if (end >= 0)
            return points[end];
        end = ~end;
        double part = ((share * Length) - reached[end - 1]) / (reached[end] - reached[end - 1]);
        return new(double.Lerp(points[end - 1].X, points[end].X, part), double.Lerp(points[end - 1].Y, points[end].Y, part));
    }

    /// <summary>The stretch between two places.</summary>
    public MapPoint[] Between(double start, double end) =>
        [At(start), .. points.Where((_, i) => reached[i] > start * Length && reached[i] < end * Length), At(end)];

    /// <summary>Whether another line keeps within a distance of this one, if it is run through forwards or backwards.</summary>
    public bool Follows(Course other, bool backwards, double tolerance) => Enumerable.Range(0, 9).All(step =>
        MapDistance.Between(At(step / 8.0), other.At(backwards ? 1 - (step / 8.0) : step / 8.0), inDegrees) <= tolerance);
}
