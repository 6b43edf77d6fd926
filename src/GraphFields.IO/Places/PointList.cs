using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>What a file says that its two coordinates are.</summary>
internal enum Axes
{
    /// <summary>Nothing: they are in the file's order.</summary>
    Unnamed,

    /// <summary>An x and a y, in degrees or planar.</summary>
    Named,

    /// <summary>A longitude and a latitude.</summary>
    Degrees,
}

/// <summary>The ids and coordinates in a file of sensors or nodes, each id once.</summary>
internal sealed class PointList(InputFile file, string noun)
{
    private const int MaxListed = 5;
    private const double MaxCoordinate = 1e12;

    private readonly OrderedDictionary<string, MapPoint> points = new(StringComparer.Ordinal);
    private readonly List<string> unplaced = [];

    public InputFile File => file;

    /// <summary>"sensor" or "node".</summary>
    public string Noun => noun;

    public Axes Axes { get; set; }

    /// <summary>The names of the coordinates; null unless the file is a table with a header.</summary>
    public CoordinateColumns? Columns { get; set; }

    public IReadOnlyDictionary<string, MapPoint> Points => points;

    /// <summary>The ids that have no coordinates.</summary>
    public IReadOnlyList<string> Unplaced => [.. unplaced.Distinct().Where(id => !points.ContainsKey(id))];

    /// <summary>Reads a table, a TNTP node file, a DIMACS coordinate file or GeoJSON points.</summary>
    /// <remarks>Unless it needs ids, a table without any has its points named by their coordinates.</remarks>
    public static PointList Read(string path, string noun, CancellationToken cancellation, bool needsIds = true)
    {
        var list = new PointList(new(path), noun);
        if (GeoJsonPoints.Recognises(list.File))
            GeoJsonPoints.Read(list, cancellation);
        else if (SpacedPoints.Recognises(list.File))
            SpacedPoints.Read(list, cancellation);
        else
            PointTable.Read(list, needsIds, cancellation);
        if (list.points.Count == 0)
            throw list.File.Error($"no {noun} has coordinates. Give a row for each, such as id,lat,lon.");
        if (list.Unplaced is { Count: > 0 } ids)
            list.File.Warn($"{list.Some(ids.Count)} had no coordinates: {Listed(ids)}.");
        return list;
    }

    public static MapPoint Swapped(MapPoint point) => new(point.Y, point.X);

    /// <summary>The first few ids in quotes, each with any remark, and the number of the rest.</summary>
    public static string Listed(IReadOnlyCollection<string> ids, Func<string, string>? remark = null) =>
        string.Join(", ", ids.Take(MaxListed).Select(id => InputFile.Quote(id) + remark?.Invoke(id)))
        + (ids.Count > MaxListed ? Invariant($" and {ids.Count - MaxListed} more") : "");

    /// <summary>A count with its noun.</summary>
    public string Some(int count) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <param name="id">The id.</param>
    /// <param name="point">Where it is; null if the file leaves that empty.</param>
    /// <param name="error">Makes an error that says where in the file this is.</param>
    public void Add(string id, MapPoint? point, Func<string, GraphFieldsException> error)
    {
        if (id.Length == 0)
            throw error($"a {noun} needs an id. Give it one, or remove it.");
        if (point is not { } place)
            unplaced.Add(id);
        else if (!(Math.Abs(place.X) <= MaxCoordinate && Math.Abs(place.Y) <= MaxCoordinate))
            throw error(Invariant($"({place.X}, {place.Y}) is on no map. Correct the coordinates of {InputFile.Quote(id)}."));
        else if (!points.TryAdd(id, place) && points[id] != place)
            throw error($"the {noun} {InputFile.Quote(id)} is already at another place. Remove one, or give each its own id.");
    }
}
