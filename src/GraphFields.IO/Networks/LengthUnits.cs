namespace GraphFields.IO;

/// <summary>Units of length, and the words for them.</summary>
internal static class LengthUnits
{
    public const double Foot = 0.3048, Mile = 1609.344;

    /// <summary>The metres in a unit that a word in lower case names, or null.</summary>
    public static double? Metres(string word) => word switch
    {
        "m" or "meter" or "meters" or "metre" or "metres" => 1,
        "km" or "kms" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => 1000,
        "mi" or "mile" or "miles" => Mile,
        "ft" or "foot" or "feet" => Foot,
        _ => null,
    };
}
