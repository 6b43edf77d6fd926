namespace GraphFields;

/// <summary>A place on a map: a longitude and a latitude in degrees, or an easting and a northing.</summary>
/// <param name="X">The longitude or the easting.</param>
/// <param name="Y">The latitude or the northing.</param>
public readonly record struct MapPoint(double X, double Y);
