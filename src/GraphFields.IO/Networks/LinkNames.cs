using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>What the names of a road's attributes mean.</summary>
internal static partial class LinkNames
{
    public const string Length = "length";

    /// <summary>The attribute under which a reader puts the id that its format gives a feature.</summary>
    public const string FeatureId = "feature id";

    public static bool IsOneWay(string name) => Letters(name) is "oneway" or "isoneway" or "directed";

    /// <summary>The attributes that could hold the roads' ids, the likeliest first.</summary>
    public static IEnumerable<string> Ids(IEnumerable<string> names) =>
        names.Where(name => IdRank(name) >= 0).OrderBy(IdRank);

    /// <summary>The first attribute that is a length, and the metres in its unit; or null.</summary>
    public static (string Name, double Metres)? FindLength(IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            if (LengthPattern().Match(Letters(name)) is { Success: true } match
                && (match.Groups["unit"].Length == 0 ? 1 : LengthUnits.Metres(match.Groups["unit"].Value)) is { } metres)
                return (name, metres);
            if (Letters(name) is not "m" && LengthUnits.Metres(Letters(name)) is { } unit)
                return (name, unit);
        }

        return null;
    }

    /// <summary>Whether an attribute's numbers name, class or place a road, and so cannot weight it.</summary>
    public static bool IsCode(string name) =>
        ColumnNames.IsLabel(name) || ColumnNames.IsRoad(name) || IsOneWay(name) || IdRank(name) >= 0
        || CodeEnding().IsMatch(Letters(name)) || Word().Matches(name).Any(word => IsCodeWord(word.Value.ToLowerInvariant()));

    /// <summary>Whether an attribute is a length that a GIS measured, in whatever unit.</summary>
    public static bool IsLength(string name) =>
        FindLength([name]) is not null || Letters(name) is "shapeleng" or "shapelen" or "shapelength" or "shapestle";

    private static bool IsCodeWord(string word) => word
        is "cat" or "category" or "code" or "cd" or "type" or "class" or "fc" or "zip" or "fips" or "layer" or "level" or "order"
        or "bridge" or "tunnel" or "reversed" or "dir" or "direction" or "year" or "date" or "version" or "status" or "name"
        or "route" or "county" or "state" or "district" or "zone" or "node" or "from" or "to" or "x" or "y" or "z" or "no";

    private static int IdRank(string name) => Letters(name) switch
    {
        "linkid" or "edgeid" or "segmentid" or "segid" or "roadid" or "arcid" or "linkno" => 0,
        "id" => 1,
        "link" or "edge" or "segment" or "arc" or "wayid" or "streetid" => 2,
        "featureid" => 3,
        "osmid" or "linearid" or "objectid" or "fid" or "gid" => 4,
        _ => -1,
    };

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex("^(link|edge|road|segment|seg)?(length|len|distance|dist)(in)?(?<unit>[a-z]*)$")]
    private static partial Regex LengthPattern();

    [GeneratedRegex("(code|type|class|fips|(?<!gr|pa|val)id)$")]
    private static partial Regex CodeEnding();

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+")]
    private static partial Regex Word();
}
