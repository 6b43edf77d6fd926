namespace GraphFields.IO;

/// <summary>What a table of points calls its coordinates. A table of readings may have them too, or be the same table.</summary>
/// <param name="X">The name of the first.</param>
/// <param name="Y">The name of the second.</param>
/// <param name="AreIds">Whether the points have no ids, and are known by their coordinates as a link is by its ends.</param>
internal sealed record CoordinateColumns(string X, string Y, bool AreIds)
{
    /// <summary>Whether the names rule out degrees, as x and y do not.</summary>
    public bool ArePlanar => ColumnNames.Key(X).Contains("east", StringComparison.Ordinal);

    /// <summary>The id of a point that has none. The brackets keep a spreadsheet from taking a minus for a formula.</summary>
    public static string IdOf(ReadOnlySpan<char> x, ReadOnlySpan<char> y) => $"({x} {y})";

    /// <summary>The cells that <see cref="IdOf"/> joined.</summary>
    public static string[] CellsOf(string id) => id[1..^1].Split(' ');

    /// <summary>Their positions in a header; null unless it has both.</summary>
    public (int X, int Y)? Find(string[] header) =>
        (ColumnNames.Find(header, X), ColumnNames.Find(header, Y)) is ( >= 0, >= 0) and var both ? both : null;
}
