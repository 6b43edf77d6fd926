namespace GraphFields.IO;

/// <summary>Distances on the WGS 84 ellipsoid.</summary>
internal static class Geodesic
{
    public const double EquatorialRadius = 6_378_137;

    private const double Flattening = 1 / 298.257223563;

    /// <summary>Metres between two places in degrees, by Lambert's formula: within 2 in 100,000 up to 10,000 km.</summary>
    public static double Distance(MapPoint from, MapPoint to)
    {
        double first = Reduced(from.Y), second = Reduced(to.Y);
        double sinMean = Square(Math.Sin((first + second) / 2)), sinHalf = Square(Math.Sin((second - first) / 2));
        double haversine = sinHalf + (Math.Cos(first) * Math.Cos(second) * Square(double.SinPi((to.X - from.X) / 360)));
        if (haversine <= 0 || haversine >= 1)
            return haversine <= 0 ? 0 : Math.PI * EquatorialRadius * (1 - (Flattening / 2));
        double angle = 2 * Math.Asin(Math.Sqrt(haversine));
        double x = (angle - Math.Sin(angle)) * sinMean * (1 - sinHalf) / (1 - haversine);
        double y = (angle + Math.Sin(angle)) * (1 - sinMean) * sinHalf / haversine;
        return EquatorialRadius * (angle - (Flattening / 2 * (x + y)));
    }

    private static double Reduced(double latitude) =>
        Math.Atan2((1 - Flattening) * double.SinPi(latitude / 180), double.CosPi(latitude / 180));

    private static double Square(double value) => value * value;
}
