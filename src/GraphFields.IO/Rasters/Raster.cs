namespace GraphFields.IO;

/// <summary>
/// The shape of a grid of cells, and its place on the map. Row 0 is the northernmost, and the cell in a row and column is vertex
/// row·<see cref="Columns"/> + column of the lattice. A grid without coordinates has unit cells and its corner at the origin.
/// </summary>
public sealed class Raster
{
    internal Raster(int rows, int columns, Georeference? place = null) =>
        (Rows, Columns, IsGeoreferenced, Place) = (rows, columns, place is not null, place ?? new());

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>Whether the file gave coordinates.</summary>
    public bool IsGeoreferenced { get; }

    /// <summary>The x coordinate of the grid's left edge.</summary>
    public double West => Place.X - (Place.IsCentreX ? CellWidth / 2 : 0);

    /// <summary>The y coordinate of the grid's lower edge.</summary>
    public double South => Place.Y - (Place.IsCentreY ? CellHeight / 2 : 0);

    /// <summary>The distance between columns.</summary>
    public double CellWidth => Place.Width;

    /// <summary>The distance between rows.</summary>
    public double CellHeight => Place.Height;

    internal Georeference Place { get; }

    /// <summary>The shape of a lattice or torus of two dimensions; null for any other graph.</summary>
    public static Raster? From<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        return graph.Topology.Grid is { Sides: [int rows, int columns] } ? new(rows, columns) : null;
    }

    /// <summary>Writes an ESRI ASCII grid, to 12 significant digits.</summary>
    /// <param name="output">Where to write.</param>
    /// <param name="values">A value for each cell, row by row. NaN is a gap.</param>
    public void Write(TextWriter output, ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Rows * Columns, nameof(values));
        AsciiGrid.Write(output, this, values);
    }
}

/// <summary>An ESRI header's numbers as it gave them, so that they are written back unchanged.</summary>
internal sealed record Georeference(
    double X = 0, double Y = 0, double Width = 1, double Height = 1, bool IsCentreX = false, bool IsCentreY = false)
{
    public const double UsualNoData = -9999;

    public double NoData { get; init; } = UsualNoData;
}
