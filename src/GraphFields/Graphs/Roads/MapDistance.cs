namespace GraphFields;

/// <summary>Distances on a map: metres on the WGS 84 ellipsoid between points in degrees, and else the map's own units.</summary>
internal static class MapDistance
{
    private const double EquatorialRadius = 6_378_137, MeanRadius = 6_371_008.8;
    private const double Flattening = 1 / 298.257223563, SquaredEccentricity = Flattening * (2 - Flattening);

    /// <summary>
    /// In degrees it is the chord through the ellipsoid, bent to the mean radius: within a millimetre of the geodesic up to
    /// 30 km, and within 0.01% up to 3,000 km.
    /// </summary>
    public static double Between(MapPoint from, MapPoint to, bool inDegrees)
    {
        if (!inDegrees)
            return double.Hypot(to.X - from.X, to.Y - from.Y);
        var (a, b) = (InSpace(from), InSpace(to));
        double chord = double.Hypot(double.Hypot(a.X - b.X, a.Y - b.Y), a.Z - b.Z);
        return 2 * MeanRadius * Math.Asin(Math.Min(1, chord / (2 * MeanRadius)));
    }

    /// <summary>The length of the line through the points.</summary>
    public static double Along(IReadOnlyList<MapPoint> points, bool inDegrees)
    {
        double length = 0;
        for (int i = 1; i < points.Count; i++)
            length += Between(points[i - 1], points[i], inDegrees);
        return length;
    }

    /// <summary>Whether the point could be a longitude and a latitude.</summary>
    public static bool FitsDegrees(MapPoint point) => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) <= 90;

    /// <summary>The metres in one degree of longitude and in one of latitude, at a latitude.</summary>
    public static (double East, double North) MetresPerDegree(double latitude)
    {
        var (sin, cos) = double.SinCosPi(latitude / 180);
        double squeeze = 1 - (SquaredEccentricity * sin * sin), arc = EquatorialRadius / Math.Sqrt(squeeze) * Math.PI / 180;
        return (arc * cos, arc * (1 - SquaredEccentricity) / squeeze);
    }

    /// <summary>A longitude and a latitude as metres from the centre of the Earth.</summary>
    public static (double X, double Y, double Z) InSpace(MapPoint point)
    {
        var (latitude, longitude) = (double.SinCosPi(point.Y / 180), double.SinCosPi(point.X / 180));
        double radius = EquatorialRadius / Math.Sqrt(1 - (SquaredEccentricity * latitude.SinPi * latitude.SinPi));
        return (radius * latitude.CosPi * longitude.CosPi, radius * latitude.CosPi * longitude.SinPi,
            radius * (1 - SquaredEccentricity) * latitude.SinPi);
    }
}
