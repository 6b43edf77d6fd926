using System.Collections.ObjectModel;
using QuikGraph;

namespace GraphFields;

/// <summary>A stretch of road between two nodes. It copies the collections that it is given.</summary>
/// <param name="Source">The node that it starts at.</param>
/// <param name="Target">The node that it ends at.</param>
public sealed record Road(string Source, string Target) : IEdge<string>
{
    /// <summary>What its file calls it, if anything.</summary>
    public string? Id { get; init; }

    /// <summary>Its length in metres; NaN if that is unknown.</summary>
    public double Length { get; init; } = double.NaN;

    /// <summary>Whether it may be driven only from <see cref="Source"/> to <see cref="Target"/>.</summary>
    public bool IsOneWay { get; init; }

    /// <summary>Its course from source to target, with both ends; empty if it is straight or unknown.</summary>
    public IReadOnlyList<MapPoint> Shape
    {
        get;
        init => field = value is null ? throw new ArgumentNullException(nameof(value)) : [.. value];
    } = [];

    /// <summary>Its other numbers, such as a capacity, by name.</summary>
    public IReadOnlyDictionary<string, double> Columns
    {
        get;
        init => field = value is { Count: 0 }
            ? ReadOnlyDictionary<string, double>.Empty
            : new Dictionary<string, double>(value).AsReadOnly();
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Leads to its other attributes, however it is cut or turned.</summary>
    internal RoadOrigin Origin { get; init; }
}
