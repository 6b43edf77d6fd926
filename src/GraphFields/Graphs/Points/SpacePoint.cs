namespace GraphFields;

/// <summary>A point in the plane, with Z = 0, or on the globe.</summary>
internal readonly record struct SpacePoint(double X, double Y, double Z) : IComparable<SpacePoint>
{
    /// <summary>On the globe, straight lines rank distances as the surface does, and know no date line and no pole.</summary>
    public static SpacePoint Of(MapPoint point, bool inDegrees)
    {
        var (x, y, z) = inDegrees ? MapDistance.InSpace(point) : (point.X, point.Y, 0);
        return new(x, y, z);
    }

    public double Along(int axis) => axis == 0 ? X : axis == 1 ? Y : Z;

    public double SquaredDistance(SpacePoint other)
    {
        double x = X - other.X, y = Y - other.Y, z = Z - other.Z;
        return (x * x) + (y * y) + (z * z);
    }

    public int CompareTo(SpacePoint other) =>
        X != other.X ? X.CompareTo(other.X) : Y != other.Y ? Y.CompareTo(other.Y) : Z.CompareTo(other.Z);
}
