using System.Text.Json.Nodes;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>Where a map draws a graph's vertices, thinned if they would leave the page no room for their values.</summary>
/// <param name="Vertices">The positions in the graph of the vertices that are shown, ascending.</param>
/// <param name="Json">What map.js draws them from.</param>
/// <param name="Bytes">At least the size of that.</param>
/// <param name="Notices">What was left out or made up.</param>
internal sealed record Sketch(int[] Vertices, JsonObject Json, long Bytes, IReadOnlyList<string> Notices)
{
    private const int MostCells = 1_000_000;

    /// <summary>A raster or a plain lattice as an image, and any other graph as a network.</summary>
    public static Sketch Of(Inputs inputs, CancellationToken cancellation) =>
        Raster.From(inputs.Graph) is { } grid
            ? OfGrid(grid.Rows, grid.Columns)
            : NetworkSketch.Of(Drawing.Of(inputs.GraphFile, cancellation), inputs.Graph.Vertices);

    /// <summary>An image whose cell in a row and a column is vertex row·columns + column.</summary>
    public static Sketch OfGrid(int rows, int columns)
    {
        int stride = 1;
        int Kept(int count) => ((count - 1) / stride) + 1;
        while ((long)Kept(rows) * Kept(columns) > MostCells)
            stride++;
        var cells = new int[Kept(rows) * Kept(columns)];
        for (int cell = 0, width = Kept(columns); cell < cells.Length; cell++)
            cells[cell] = stride * ((cell / width * columns) + (cell % width));
        return new(
            cells, new() { ["rows"] = Kept(rows), ["columns"] = Kept(columns), ["stride"] = stride }, Bytes: 100,
            stride == 1 ? [] : [$"To stay under 20 MB, the image shows one row and one column in {stride}."]);
    }
}
