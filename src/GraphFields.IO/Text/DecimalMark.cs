namespace GraphFields.IO;

/// <summary>What stands between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>The mark that the file's numbers show. One that could have either is an error.</summary>
    Automatic,

    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}
