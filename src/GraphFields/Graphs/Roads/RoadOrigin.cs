namespace GraphFields;

/// <summary>Where in its file a road was read. That is no part of what the road is, so all origins are equal.</summary>
/// <param name="Row">Its line or its feature, from 1; 0 if it was not read from a table.</param>
internal readonly record struct RoadOrigin(int Row)
{
    public bool Equals(RoadOrigin other) => true;

    public override int GetHashCode() => 0;
}
