namespace GraphFields.IO;

/// <summary>A way of OpenStreetMap, and what its tags say to the driver of a car.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Nodes">Its nodes' ids, in order.</param>
/// <param name="Tags">Its tags.</param>
internal sealed record OsmWay(long Id, long[] Nodes, Dictionary<string, string> Tags)
{
    /// <summary>The keys that grant or deny access to a car, the most specific first.</summary>
    private static readonly string[] AccessKeys = ["motorcar", "motor_vehicle", "vehicle", "access"];

    /// <summary>The tags that are kept to serve as covariates. All of them would double a large extract's memory.</summary>
    private static readonly string[] KindKeys = ["highway", "ref", "surface", "junction", "bridge", "tunnel", "lit", "oneway"];

    /// <summary>Whether it is a public road for cars. Service roads, such as drives and parking aisles, are not.</summary>
    public bool IsDrivable =>
        Tag("highway") is "motorway" or "motorway_link" or "trunk" or "trunk_link" or "primary" or "primary_link" or "secondary"
            or "secondary_link" or "tertiary" or "tertiary_link" or "unclassified" or "residential" or "living_street" or "road"
        && Tag("area") != "yes"
        && AccessKeys.Select(Tag).FirstOrDefault(access => access is not null)
            is not ("no" or "private" or "agricultural" or "forestry" or "emergency" or "psv" or "bus");

    public Direction Direction => Tag("oneway") switch
    {
        "yes" or "true" or "1" => Direction.Forward,
        "-1" or "reverse" => Direction.Backward,
        null when Tag("highway") is "motorway" || Tag("junction") is "roundabout" or "circular" => Direction.Forward,
        _ => Direction.Both,
    };

    /// <summary>Its <c>lanes</c> and its <c>maxspeed</c> in km/h, as far as it has them.</summary>
    public IReadOnlyDictionary<string, double> Columns()
    {
        string speed = Tag("maxspeed") ?? "";
        (string Name, double Value)[] columns =
        [
            ("lanes", RoadAttributes.Number(Tag("lanes") ?? "")),
            ("maxspeed", speed.EndsWith("mph", StringComparison.Ordinal)
                ? RoadAttributes.Number(speed[..^3]) * LengthUnits.Mile / 1000
                : RoadAttributes.Number(speed)),
        ];
        return columns.Where(column => RoadAttributes.IsWeight(column.Value)).ToDictionary().AsReadOnly();
    }

    /// <summary>The tags that say what kind of road it is, with its <see cref="Columns"/> as plain numbers.</summary>
    public IReadOnlyDictionary<string, string> Attributes()
    {
        var attributes = Tags.Where(tag => KindKeys.Contains(tag.Key)).ToDictionary();
        foreach (var (name, value) in Columns())
            attributes[name] = FormattableString.Invariant($"{value}");
        return attributes;
    }

    private string? Tag(string key) => Tags.GetValueOrDefault(key);
}
