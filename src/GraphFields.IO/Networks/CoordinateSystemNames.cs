using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphFields.IO;

/// <summary>Understands the ways in which files name a coordinate system: well-known text, a PROJ string, or a code.</summary>
internal static partial class CoordinateSystemNames
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>The system, or null if the text does not settle its unit.</summary>
    public static CoordinateSystem? Parse(string text)
    {
        bool Has(string part) => text.Contains(part, StringComparison.OrdinalIgnoreCase);

        if (Has("PROJCS") || Has("PROJCRS") || Has("LOCAL_CS"))
            return Mercator().IsMatch(text) ? CoordinateSystem.WebMercator : FromLastUnit(text);
        if (Has("GEOGCS") || Has("GEOGCRS") || Has("GEODCRS") || Has("CRS84") || Has("proj=longlat") || Has("proj=latlong"))
            return CoordinateSystem.Degrees;
        if (Has("+proj="))
        {
            return Has("proj=webmerc") || (Has("proj=merc") && Has("+b=6378137")) ? CoordinateSystem.WebMercator
                : new(MetresPerUnit: Has("units=us-ft") || Has("units=ft") ? LengthUnits.Foot : Has("units=km") ? 1000 : 1);
        }

        return Code().Match(text) is { Success: true } code
            ? FromCode(int.Parse(code.Groups["code"].ValueSpan, CultureInfo.InvariantCulture))
            : null;
    }

    // The unit of the axes comes after those of the angles and the parameters, and before that of heights.
    private static CoordinateSystem? FromLastUnit(string text) =>
        Unit().Matches(Heights().Split(text)[0]) is [.., var last]
        && double.TryParse(last.Groups["metres"].ValueSpan, CultureInfo.InvariantCulture, out double metres)
        && metres is >= 0.1 and <= 2000
            ? new(MetresPerUnit: metres)
            : null;

    /// <summary>The codes of EPSG and Esri that road data usually has.</summary>
    private static CoordinateSystem? FromCode(int code) => code switch
    {
        4326 or 4979 or 4269 or 4267 or 4258 or 4283 or 4277 or 4167 or 4171 or 4490 or 4612 or 4617 or 4674 or 6318 or 6668
            or 7844 => CoordinateSystem.Degrees,
        3857 or 3785 or 900913 or 102100 or 102113 => CoordinateSystem.WebMercator,

        // The state planes of the United States.
        (>= 2222 and <= 2289) or (>= 2867 and <= 2930) or (>= 3417 and <= 3438) or (>= 3451 and <= 3459) or 3734 or 3735
            or 6539 => new(MetresPerUnit: LengthUnits.Foot),

        // UTM zones, and national grids.
        (>= 32601 and <= 32660) or (>= 32701 and <= 32760) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923)
            or (>= 28348 and <= 28358) or (>= 7846 and <= 7859) or (>= 31965 and <= 31985) or (>= 31466 and <= 31469)
            or 27700 or 2154 or 28992 or 31370 or 2056 or 21781 or 3006 or 3067 or 3035 or 2157 or 2180 or 2193 or 3414 or 5070
            => CoordinateSystem.Metres,
        _ => null,
    };

    [GeneratedRegex("Mercator.Auxiliary.Sphere|(Pseudo|Web|World).Mercator|Popular.Visuali[sz]ation|Google.Ma", Options)]
    private static partial Regex Mercator();

    [GeneratedRegex(@"VERT_?CR?S\s*\[", Options)]
    private static partial Regex Heights();

    [GeneratedRegex(@"\b(LENGTH)?UNIT\s*\[\s*""[^""]{0,80}""\s*,\s*(?<metres>[0-9.e+-]+)", Options)]
    private static partial Regex Unit();

    [GeneratedRegex(@"(^|(EPSG|ESRI).{0,12}?[:/])(?<code>[0-9]{4,6})\W*$", Options)]
    private static partial Regex Code();
}
