namespace GraphFields;

/// <summary>A place on a map: a longitude and a latitude in degrees, or an easting and a northing.</summary>
public readonly record struct MapPoint(double X, double Y);
