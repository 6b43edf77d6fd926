namespace GraphFields.IO;

/// <summary>A feature of a GIS layer: its lines, each of two points or more, and its attributes.</summary>
internal sealed record LineFeature(MapPoint[][] Parts, IReadOnlyDictionary<string, string> Attributes);
